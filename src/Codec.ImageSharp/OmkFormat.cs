using OmegaK.Codec;
using OmegaK.ImageSharp.PlugIn;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;

namespace OmegaK.ImageSharp;

/// <summary>The .omk format as ImageSharp knows it. Call <see cref="Register"/> once, before loading any file.</summary>
public sealed class OmkFormat : IImageFormat, IImageFormat<CarriedMetadata>
{
    private OmkFormat() { }

    /// <summary>The format that <c>Image.Load</c> and <c>Image.DetectFormat</c> report for an .omk file.</summary>
    public static OmkFormat Instance { get; } = new();

    /// <inheritdoc/>
    public string Name => "OMK";

    /// <inheritdoc/>
    public string DefaultMimeType => "image/x-omk";

    /// <inheritdoc/>
    public IEnumerable<string> MimeTypes => [DefaultMimeType];

    /// <inheritdoc/>
    public IEnumerable<string> FileExtensions => ["omk"];

    /// <summary>Lets <c>Image.Load</c>, <c>Image.Identify</c> and <c>Save("photo.omk")</c> handle .omk files.</summary>
    /// <param name="configuration">Where to add the format; by default, <see cref="Configuration.Default"/>.</param>
    public static void Register(Configuration? configuration = null)
    {
        ImageFormatManager formats = (configuration ?? Configuration.Default).ImageFormatsManager;
        if (formats.FindDecoder(Instance) is not null)
            return;
        formats.AddImageFormatDetector(new Detector());
        formats.SetEncoder(Instance, new OmkEncoder());
        formats.SetDecoder(Instance, new OmkDecoder());
    }

    CarriedMetadata IImageFormat<CarriedMetadata>.CreateDefaultFormatMetadata() => new();

    private sealed class Detector : IImageFormatDetector
    {
        public int HeaderSize => Codec.Container.FileHeader.Signature.Length;

        public IImageFormat? DetectFormat(ReadOnlySpan<byte> header) => Omk.HasSignature(header) ? Instance : null;
    }
}
