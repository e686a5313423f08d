using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.Codec.Runtime;
using OmegaK.ImageSharp.Jpeg;
using OmegaK.ImageSharp.Png;

namespace OmegaK.ImageSharp;

/// <summary>Turns the pictures that a file holds beside its main one, by decoding them and coding them again.</summary>
internal sealed class InnerPictures(MemoryBudget memory, Action<Loss>? warn = null)
{
    /// <summary>Bounds on the work for pictures that nobody asked for: about twice the largest of each kind.</summary>
    private const long MaxPixels = 400_000_000, MaxThumbnailPixels = 4_000_000;

    /// <inheritdoc cref="FileTurner"/>
    public byte[]? Turn(byte[] file, Orientation orientation, int maxBytes)
    {
        bool isPng = file.AsSpan().StartsWith(PngHeader.Signature), isThumbnail = maxBytes < int.MaxValue;
        if (!isPng && file is not [(byte)JpegMarker.Fill, (byte)JpegMarker.Start, ..])
            return null;
        try
        {
            long maxPixels = isThumbnail ? MaxThumbnailPixels : MaxPixels;
            var options = new ReadOptions { MaxPixels = maxPixels, Memory = memory.Fork(), Warn = warn };
            PictureReader stored = ImageFiles.OpenAsStored(new MemoryStream(file), options);

            // A stereo camera gives each picture a tag. A gain map has none, or one that was never set.
            var own = Orientation.Of(stored.Info.Metadata);
            FileTurner? thumbnails =
                isThumbnail ? null : (inner, turn, most) => most < int.MaxValue ? Turn(inner, turn, most) : null;
            orientation = own.IsUpright || isThumbnail ? orientation : own;
            using var upright = OrientedReader.Over(stored, warn, turner: thumbnails, known: orientation);
            if (isThumbnail)
                return isPng ? null : JpegWriter.Thumbnail(upright.ReadAll(), maxBytes);
            using var turned = new MemoryStream();
            ImageFormat format = isPng ? ImageFormat.Png : ImageFormat.Jpeg;
            ImageFiles.Write(WithoutTurns(upright.ReadAll()), turned, format, warn ?? (_ => { }));
            return turned.ToArray();
        }
        catch (OmkException)
        {
            return null;
        }
    }

    /// <summary>What is attached to an attached picture stays as it is, so a file cannot nest pictures without end.</summary>
    private static PictureReader WithoutTurns(Picture picture)
    {
        PictureMetadata metadata = picture.Info.Metadata;
        metadata = metadata with { Attachments = [.. metadata.Attachments.Select(attachment => attachment.WithTurn(1))] };
        return new Picture(picture.Info with { Metadata = metadata }, picture.Samples).OpenReader();
    }
}
