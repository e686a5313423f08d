using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.ImageSharp.PlugIn;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.PixelFormats;

namespace OmegaK.ImageSharp;

/// <summary>
/// Encodes an image as .omk, with all its frames. An EXIF or XMP orientation is applied to the file's pixels, and reset.
/// </summary>
public sealed class OmkEncoder : IImageEncoder
{
    /// <summary>The target, effort and other choices to encode with.</summary>
    public EncoderOptions Options { get; init; } = new();

    /// <inheritdoc/>
    /// <exception cref="OmkException">The target cannot be met, or the image is beyond the format's limits.</exception>
    public void Encode<TPixel>(Image<TPixel> image, Stream stream) where TPixel : unmanaged, IPixel<TPixel> =>
        Encode(image, stream, CancellationToken.None);

    /// <summary>Encodes to memory on the thread pool, and then writes asynchronously, as a web server's streams demand.</summary>
    /// <exception cref="OmkException">The target cannot be met, or the image is beyond the format's limits.</exception>
    public async Task EncodeAsync<TPixel>(Image<TPixel> image, Stream stream, CancellationToken cancellationToken)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var file = new MemoryStream();
        await Task.Run(() => Encode(image, file, cancellationToken), cancellationToken).ConfigureAwait(false);
        await stream.WriteAsync(file.GetBuffer().AsMemory(0, (int)file.Length), cancellationToken).ConfigureAwait(false);
    }

    private void Encode<TPixel>(Image<TPixel> image, Stream stream, CancellationToken cancellationToken)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        ArgumentNullException.ThrowIfNull(image);
        if (image.Frames.Count > 1)
        {
            Omk.EncodeAnimation(ImageFrames.From(image), stream, Options, cancellationToken);
            return;
        }

        PictureReader Open() => PixelLayout.For<TPixel>().OpenReader(image);
        using PictureReader reader = OrientedReader.Over(Open(), openAgain: Open);
        Omk.Encode(reader, stream, Options, cancellationToken);
    }
}
