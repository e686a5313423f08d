using OmegaK.Codec.Container;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Streaming;

/// <summary>Decodes the small picture in a progressive file's header.</summary>
internal static class PreviewDecoder
{
    /// <returns>Null if the file has none.</returns>
    public static Picture? Decode(FileHeader header, DecoderOptions options, MemoryBudget memory, CancellationToken cancellation)
    {
        if (PreviewSection.Open(header, memory) is not { } container)
            return null;
        using FileDecoder reader = FileDecoder.Open(container, options with { Crop = null }, cancellation);

        // A repacked file's header has no colour to lend.
        PictureInfo info = PreviewSection.InfoOf(header.Info with
        {
            Metadata = (header.IsRepacked ? container.Header : header).Info.Metadata,
        });
        return new(info, reader.ReadAll().Samples);
    }
}
