using OmegaK.Codec;
using SixLabors.ImageSharp;

namespace OmegaK.ImageSharp;

/// <summary>Saves ImageSharp images as .omk. These need no <see cref="OmkFormat.Register"/>.</summary>
public static class OmkImageExtensions
{
    /// <summary>Saves to a file, which is not touched unless the encoding succeeds.</summary>
    /// <exception cref="OmkException">The target cannot be met, or the image is beyond the format's limits.</exception>
    public static void SaveAsOmk(this Image image, string path, EncoderOptions? options = null)
    {
        using var file = new MemoryStream();
        image.SaveAsOmk(file, options);
        File.WriteAllBytes(path, file.ToArray());
    }

    /// <summary>Saves to a stream, which is left open.</summary>
    /// <exception cref="OmkException">The target cannot be met, or the image is beyond the format's limits.</exception>
    public static void SaveAsOmk(this Image image, Stream stream, EncoderOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(image);
        image.Save(stream, new OmkEncoder { Options = options ?? new() });
    }

    /// <inheritdoc cref="SaveAsOmk(Image, string, EncoderOptions?)"/>
    public static async Task SaveAsOmkAsync(
        this Image image, string path, EncoderOptions? options = null, CancellationToken cancellationToken = default)
    {
        using var file = new MemoryStream();
        await image.SaveAsOmkAsync(file, options, cancellationToken).ConfigureAwait(false);
        await File.WriteAllBytesAsync(path, file.ToArray(), cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc cref="SaveAsOmk(Image, Stream, EncoderOptions?)"/>
    public static Task SaveAsOmkAsync(
        this Image image, Stream stream, EncoderOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(image);
        return image.SaveAsync(stream, new OmkEncoder { Options = options ?? new() }, cancellationToken);
    }
}
