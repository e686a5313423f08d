using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Metadata;

/// <summary>EXIF is edited in place, never rewritten: makers' notes hold offsets that a rewrite would break.</summary>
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

            // The next directory is a thumbnail that still lies the old way, and file managers would show it so.
            if (!applied.IsUpright)
                root.UnlinkNext(upright);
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
