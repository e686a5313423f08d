using OmegaK.Codec;
using OmegaK.ImageSharp.PlugIn;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Metadata;
using SixLabors.ImageSharp.PixelFormats;

namespace OmegaK.ImageSharp;

/// <summary>Decodes .omk files for ImageSharp. A bad file throws <see cref="InvalidImageContentException"/>.</summary>
public sealed class OmkDecoder : IImageDecoder, IImageInfoDetector
{
    /// <summary>The crop, limits, threads and dictionary to decode with.</summary>
    public DecoderOptions Options { get; init; } = new();

    /// <summary>Decodes to the pixel type that holds the file's samples exactly.</summary>
    public Image Decode(Configuration configuration, Stream stream, CancellationToken cancellationToken) =>
        Load(stream, picture => PixelLayout.Of(picture.Info).ToImage(picture, configuration), cancellationToken);

    /// <summary>Decodes, and converts to <typeparamref name="TPixel"/>.</summary>
    public Image<TPixel> Decode<TPixel>(Configuration configuration, Stream stream, CancellationToken cancellationToken)
        where TPixel : unmanaged, IPixel<TPixel> =>
        Load(stream, picture => PixelLayout.Of(picture.Info).ToImage<TPixel>(picture, configuration), cancellationToken);

    /// <summary>Reads the size, pixel type and metadata, and decodes no pixels.</summary>
    public IImageInfo Identify(Configuration configuration, Stream stream, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        PictureInfo info = Translate(() => Omk.Identify(stream)).Picture;
        var metadata = new ImageMetadata();
        CarriedMetadata.CopyTo(metadata, info.Metadata);
        PixelAlphaRepresentation alpha = info.HasAlpha ? PixelAlphaRepresentation.Unassociated : PixelAlphaRepresentation.None;
        return new Identity(info.Width, info.Height, new PixelTypeInfo(8 * info.PixelBytes, alpha), metadata);
    }

    /// <summary>ImageSharp's users catch its exception for a bad file, whatever the format.</summary>
    private static T Translate<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (OmkException e)
        {
            throw new InvalidImageContentException(e.Message, e);
        }
    }

    private TImage Load<TImage>(Stream stream, Func<Picture, TImage> convert, CancellationToken cancellation)
        where TImage : Image =>
        Translate(() => ImageFrames.ToImage(Omk.OpenAnimation(stream, Options, cancellation), convert));

    private sealed record Identity(int Width, int Height, PixelTypeInfo PixelType, ImageMetadata Metadata) : IImageInfo;
}
