using OmegaK.Codec;
using OmegaK.ImageSharp.Reading;
using OmegaK.ImageSharp.Tiff;

namespace OmegaK.ImageSharp.Metadata;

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

    /// <summary>Resets the orientation and, for a picture that was turned on its side, swaps the recorded sizes.</summary>
    public static ReadOnlyMemory<byte> MakeUpright(ReadOnlyMemory<byte> exif, bool transposed)
    {
        byte[] upright = exif.ToArray();
        Read(exif, root =>
        {
            root.Overwrite(upright, TiffTag.Orientation, 1);
            if (!transposed)
                return upright;
            Swap(root, TiffTag.Width, TiffTag.Height);
            if (root.Child(TiffTag.ExifDirectory) is { } details)
                Swap(details, TiffTag.ExifWidth, TiffTag.ExifHeight);
            return upright;
        });
        return upright;

        void Swap(TiffDirectory directory, TiffTag width, TiffTag height)
        {
            if (directory.Has(width) && directory.Has(height))
            {
                directory.Overwrite(upright, width, directory.Number(height, 0));
                directory.Overwrite(upright, height, directory.Number(width, 0));
            }
        }
    }

    /// <summary>Queries the first directory. Damaged EXIF is common and harms no pixel, so it gives the default.</summary>
    public static T? Read<T>(ReadOnlyMemory<byte> exif, Func<TiffDirectory, T> query)
    {
        if (!TiffDirectory.Starts(exif.Span))
            return default;
        try
        {
            using var source = new ByteSource(exif.ToArray(), "EXIF");
            return query(TiffDirectory.ReadFirst(source));
        }
        catch (OmkException)
        {
            return default;
        }
    }
}
