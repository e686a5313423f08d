using OmegaK.Codec.Container;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Streaming;

/// <summary>Chooses what decodes a file's picture, or an animation's first frame.</summary>
internal static class StillDecoder
{
    /// <summary>The picture that the options ask for: whole, a crop, a preview, or what is left of it.</summary>
    public static PictureReader Open(Stream file, DecoderOptions options, CancellationToken cancellation)
    {
        MemoryBudget memory = options.OpenBudget();
        PictureReader Sized(PictureReader whole) => options.Preview ? new Shrinker(whole) : whole;
        if (options.Partial && PartialDecoder.Rescue(ref file, options, memory, cancellation) is { } rescued)
            return Sized(rescued.OpenReader());
        var container = new ContainerReader(file, memory);
        if (options.Preview && PreviewDecoder.Decode(container.Header, options, memory, cancellation) is { } preview)
            return preview.OpenReader();
        return Sized(OpenStored(container, options, cancellation));
    }

    /// <summary>The picture that follows a header, at its full size.</summary>
    public static PictureReader OpenStored(ContainerReader container, DecoderOptions options, CancellationToken cancellation) =>
        container.Header.IsRepacked
            ? RepackedDecoder.Open(container, options, cancellation)
            : FileDecoder.Open(container, options, cancellation);
}
