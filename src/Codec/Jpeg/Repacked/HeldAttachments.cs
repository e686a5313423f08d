using OmegaK.Codec.Container;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Jpeg.Repacked;

/// <summary>A repacked file's attachments, which stay coded until their bytes are asked for. Mostly they never are.</summary>
internal sealed class HeldAttachments(IReadOnlyList<AttachmentLabel> labels, PartDecoder decoder, MemoryBudget memory)
{
    private readonly List<Part[]> _coded = [];
    private Lazy<byte[][]>? _decoded;

    public IReadOnlyList<Attachment> List()
    {
        Lazy<byte[][]> decoded = _decoded ??= new(() => [.. labels.Zip(_coded, Decode)]);
        return [.. labels.Select((label, index) => new Attachment(label, block => _coded.Count == labels.Count
            ? decoded.Value[index].AsMemory(block * AttachmentLabel.BlockBytes, label.LengthOf(block))
            : throw AttachmentReader.OutOfReach()))];
    }

    public void Add(IEnumerable<Part> parts) => _coded.Add([.. parts]);

    private byte[] Decode(AttachmentLabel label, Part[] parts)
    {
        memory.Take(label.Length, "the attachments");
        byte[] bytes = new byte[label.Length];
        PartDecoder.WriteExactly(label.Length, new MemoryStream(bytes).Write, output => decoder.Write(parts, output));
        return bytes;
    }
}
