using System.Buffers.Binary;
using OmegaK.Codec;
using OmegaK.ImageSharp.Writing;
using SixLabors.ImageSharp.Formats.Webp;

namespace OmegaK.ImageSharp.WebP;

/// <summary>Writes lossless WebP: ImageSharp codes the pixels, and the container with its metadata is made here.</summary>
internal static class WebPWriter
{
    private const int ProfileFlag = 0x20, AlphaFlag = 0x10, ExifFlag = 0x08, XmpFlag = 0x04;

    // For each pixel, about what ImageSharp's encoder takes on a photo. It makes an object of every literal and copy.
    private const int EncoderBytes = 100;

    /// <summary>From 25 up, ImageSharp's search for copies throws on some pictures of few colours.</summary>
    private const int Effort = 24;

    private static readonly Capacity Holds = new("WebP")
    {
        Grey = false,
        Alpha = true,
        Profile = true,
        ExifAndXmp = true,
        Extras = extra => extra.Kind == ExtraKind.WebPChunk,

        // The format allows two more, but ImageSharp does not.
        MaxSide = 16382,
    };

    public static void Write(PictureReader source, Stream output, Action<Loss> warn)
    {
        PictureReader fitted = Holds.Fit(source, warn);
        source.Memory.Take((long)EncoderBytes * source.Info.Width * source.Info.Height, "writing WebP");
        Picture picture = fitted.ReadAll(source.Memory);
        ReadOnlySpan<byte> plain = ImageSharpCoders.Encode(picture, new WebpEncoder
        {
            FileFormat = WebpFileFormatType.Lossless,
            TransparentColorMode = WebpTransparentColorMode.Preserve,
            Method = WebpEncodingMethod.Level2,
            Quality = Effort,
        });
        PictureMetadata metadata = picture.Info.Metadata;
        Riff.Write(output,
        [
            ("VP8X", ExtendedHeader(picture.Info)),
            ("ICCP", metadata.IccProfile),
            (WebPFrame.Lossless, plain[(Riff.FileHeaderBytes + Riff.ChunkHeaderBytes)..].ToArray()),
            ("EXIF", metadata.Exif),
            ("XMP ", metadata.Xmp),
            .. metadata.Extras.Select(extra => (extra.Name, extra.Body)),
        ]);
    }

    /// <summary>Empty if there is no metadata to announce.</summary>
    private static byte[] ExtendedHeader(PictureInfo info)
    {
        PictureMetadata metadata = info.Metadata;
        int flags = (metadata.IccProfile.IsEmpty ? 0 : ProfileFlag) | (metadata.Exif.IsEmpty ? 0 : ExifFlag)
            | (metadata.Xmp.IsEmpty ? 0 : XmpFlag);
        if (flags == 0 && metadata.Extras.Count == 0)
            return [];
        byte[] header = new byte[10];
        header[0] = (byte)(flags | (info.HasAlpha ? AlphaFlag : 0));
        BinaryPrimitives.WriteUInt16LittleEndian(header.AsSpan(4), (ushort)(info.Width - 1));
        BinaryPrimitives.WriteUInt16LittleEndian(header.AsSpan(7), (ushort)(info.Height - 1));
        return header;
    }
}
