using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Metadata;

/// <summary>EXIF is edited in place where that will do: makers' notes hold offsets that a rewrite would break.</summary>
internal static class Exif
{
    /// <summary>What precedes the TIFF header in JPEG and, from careless writers, elsewhere.</summary>
    public static ReadOnlySpan<byte> Prefix => "Exif\0\0"u8;

    /// <summary>EXIF from its TIFF header on; empty if it has none.</summary>
    public static ReadOnlyMemory<byte> WithoutPrefix(ReadOnlyMemory<byte> exif)
    {
        while (exif.Span.StartsWith(Prefix))
            exif = exif[Prefix.Length..];
        return TiffDirectory.Starts(exif.Span) ? exif : default;
    }

    /// <summary>As <see cref="WithoutPrefix(ReadOnlyMemory{byte})"/>, for a file that said that these bytes are EXIF.</summary>
    public static ReadOnlyMemory<byte> WithoutPrefix(ReadOnlyMemory<byte> exif, Action<Loss>? warn)
    {
        if (!exif.IsEmpty && WithoutPrefix(exif).IsEmpty)
            warn?.Invoke(new("EXIF has no valid header, and was dropped", "exif"));
        return WithoutPrefix(exif);
    }

    public static bool IsBigEndian(ReadOnlyMemory<byte> exif) => exif.Span.StartsWith("MM"u8);

    public static int? FindOrientation(ReadOnlyMemory<byte> exif) =>
        Read(exif, root => root.Has(TiffTag.Orientation) ? (int?)root.Number(TiffTag.Orientation, 1) : null);

    public static ReadOnlyMemory<byte> FindResolution(ReadOnlyMemory<byte> exif) => Read(exif, TiffMetadata.ReadResolution);

    /// <summary>Resets the orientation, and mends whatever else described the pixels before they were turned.</summary>
    public static ReadOnlyMemory<byte> MakeUpright(ReadOnlyMemory<byte> exif, Orientation applied)
    {
        byte[] upright = exif.ToArray();
        Read(exif, root =>
        {
            root.Overwrite(upright, TiffTag.Orientation, 1);
            if (applied.Transposes)
            {
                root.Swap(upright, TiffTag.Width, TiffTag.Height);
                root.Swap(upright, TiffTag.XResolution, TiffTag.YResolution);
                root.Child(TiffTag.ExifDirectory)?.Swap(upright, TiffTag.ExifWidth, TiffTag.ExifHeight);
            }
            return upright;
        });
        return upright;
    }

    /// <summary>Queries the first directory. Damaged EXIF is common and harms no pixel, so it gives the default.</summary>
    public static T? Read<T>(ReadOnlyMemory<byte> exif, Func<TiffDirectory, T> query)
    {
        if (!TiffDirectory.Starts(exif.Span))
            return default;
        try
        {
            return query(TiffDirectory.ReadFirst(new ByteSource(exif.ToArray(), "EXIF")));
        }
        catch (OmkException)
        {
            return default;
        }
    }
}
