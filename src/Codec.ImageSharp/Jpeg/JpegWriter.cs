using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Runtime;
using OmegaK.ImageSharp.Writing;
using SixLabors.ImageSharp.Formats.Jpeg;

namespace OmegaK.ImageSharp.Jpeg;

/// <summary>Writes JPEG: ImageSharp codes the pixels, the metadata goes in byte for byte, and the attachments follow.</summary>
internal static class JpegWriter
{
    /// <summary>High, and with full chroma, since the picture has usually been through one lossy coder already.</summary>
    private const int Quality = 95;

    private static readonly Capacity Holds = new("JPEG")
    {
        Profile = true,
        Resolution = true,
        ExifAndXmp = true,
        Photoshop = true,
        Extras = extra => extra.IsXmp || extra.Kind is ExtraKind.Comment or ExtraKind.JpegSegment,
        Attachments = true,

        // The format allows 65,535 a side, but libjpeg opens no more than 65,500.
        MaxSide = 65500,
    };

    public static void Write(PictureReader source, Stream output, Action<Loss> warn)
    {
        PictureReader fitted = Holds.Fit(source, warn);

        // The file is smaller than its samples, and lies in a buffer that doubles as it grows.
        source.Memory.Take(2 * fitted.Info.Bytes, "writing JPEG");
        Picture picture = fitted.ReadAll(source.Memory);
        ReadOnlySpan<byte> coded = Code(picture, Quality, JpegColorType.YCbCrRatio444);
        PictureMetadata metadata = picture.Info.Metadata;
        metadata = Announcements.Replace(metadata, [.. metadata.Attachments.Select(a => Upright(a, source.Memory, warn))]);
        output.Write(JpegHeader.Write(metadata, coded.Length, warn));
        output.Write(coded);
        foreach (Attachment attachment in metadata.Attachments)
            attachment.CopyTo(output);
    }

    /// <summary>The best file within so many bytes, with no metadata and half the chroma; null if there is none.</summary>
    public static byte[]? Thumbnail(Picture picture, int maxBytes)
    {
        const int Best = 90, Step = 15;
        for (int quality = Best; quality > 0; quality -= Step)
        {
            byte[] file = [(byte)JpegMarker.Fill, (byte)JpegMarker.Start, .. Code(picture, quality, JpegColorType.YCbCrRatio420)];
            if (file.Length <= maxBytes)
                return file;
        }

        return null;
    }

    /// <summary>A file without ImageSharp's own start marker and JFIF segment.</summary>
    private static ReadOnlySpan<byte> Code(Picture picture, int quality, JpegColorType colour)
    {
        colour = picture.Info.Channels == 1 ? JpegColorType.Luminance : colour;
        ReadOnlySpan<byte> coded = ImageSharpCoders.Encode(picture, new JpegEncoder { Quality = quality, ColorType = colour });
        return coded[coded.IndexOf([(byte)JpegMarker.Fill, (byte)JpegMarker.QuantisationTables])..];
    }

    private static Attachment Upright(Attachment attachment, MemoryBudget memory, Action<Loss> warn)
    {
        var orientation = new Orientation(attachment.Label.Turn);
        if (orientation.IsUpright)
            return attachment;
        if (new InnerPictures(memory, warn).Turn(attachment.ToArray(memory), orientation, int.MaxValue) is { } turned)
        {
            memory.Take(turned.Length, "an attached picture");
            return attachment.Holding(turned);
        }

        warn(new("an attached picture could not be turned upright with the main one, and lies the old way"));
        return attachment;
    }
}
