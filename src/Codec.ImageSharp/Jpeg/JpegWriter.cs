using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.ImageSharp.Writing;
using SixLabors.ImageSharp.Formats.Jpeg;
using JpegMetadata = OmegaK.Codec.Metadata.JpegMetadata;

namespace OmegaK.ImageSharp.Jpeg;

/// <summary>Writes JPEG: ImageSharp codes the pixels, and the metadata goes in byte for byte.</summary>
internal static class JpegWriter
{
    /// <summary>High, and with full chroma, since the picture has usually been through one lossy coder already.</summary>
    private const int Quality = 95;

    /// <summary>The format allows 65,535 a side, but libjpeg opens no more than 65,500.</summary>
    private static readonly Capacity Holds = new("JPEG") { Profile = true, ExifAndXmp = true, MaxSide = 65500 };

    public static void Write(PictureReader source, Stream output, Action<string> warn)
    {
        PictureReader fitted = Holds.Fit(source, warn);

        // The file is smaller than its samples, and lies in a buffer that doubles as it grows.
        source.Memory.Take(2 * fitted.Info.Bytes, "writing JPEG");
        Picture picture = fitted.ReadAll(source.Memory);
        JpegColorType colour = picture.Info.Channels == 1 ? JpegColorType.Luminance : JpegColorType.YCbCrRatio444;
        ReadOnlySpan<byte> coded = ImageSharpCoders.Encode(picture, new JpegEncoder { Quality = Quality, ColorType = colour });

        const byte Fill = (byte)JpegMarker.Fill;
        output.Write([Fill, (byte)JpegMarker.Start]);
        foreach ((JpegMarker marker, byte[] body) in JpegMetadata.ToSegments(picture.Info.Metadata, warn))
        {
            int length = body.Length + 2;
            output.Write([Fill, (byte)marker, (byte)(length >> 8), (byte)length, .. body]);
        }

        // ImageSharp's own start marker and JFIF segment are left out.
        output.Write(coded[coded.IndexOf([Fill, (byte)JpegMarker.QuantisationTables])..]);
    }
}
