using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Container;

/// <summary>Passes the blocks that follow a file's tiles, and gives them later to whoever asks.</summary>
internal sealed class AttachmentReader(Stream stream, FileHeader header, MemoryBudget memory)
{
    private readonly List<Block> _blocks = [];

    /// <summary>Whether the blocks are held in memory as they pass, for a stream that cannot be gone back to.</summary>
    public bool Holds { get; set; }

    public static OmkException OutOfReach() => new("attachments are copied from their file, which must be open and read through");

    /// <summary>The attachments, which can be read once they have been passed.</summary>
    public IReadOnlyList<Attachment> List()
    {
        List<Attachment> attachments = [];
        int blocks = 0;
        foreach (AttachmentLabel label in header.Attachments)
        {
            int first = blocks;
            attachments.Add(new(label, block => Read(first + block)));
            blocks += label.Blocks;
        }

        return attachments;
    }

    public void Pass(CheckedReader reader, bool verify)
    {
        foreach (int length in header.Attachments.SelectMany(label => Enumerable.Range(0, label.Blocks).Select(label.LengthOf)))
        {
            var block = new Block(reader.CanSeek ? stream.Position : 0, length);
            if (Holds)
            {
                block = block with { Held = ReadChecked(reader, _blocks.Count, length) };
                memory.Take(length, "the attachments");
            }
            else if (verify || !reader.CanSeek)
            {
                ReadChecked(reader, _blocks.Count, length);
            }
            else
            {
                reader.SkipUnchecked(length);
            }

            _blocks.Add(block);
        }
    }

    private byte[] Read(int index)
    {
        if (index < _blocks.Count && _blocks[index].Held is { } held)
            return held;
        if (index >= _blocks.Count || !stream.CanSeek)
            throw OutOfReach();
        stream.Position = _blocks[index].Position;
        return ReadChecked(new CheckedReader(stream, memory), index, _blocks[index].Length);
    }

    private byte[] ReadChecked(CheckedReader reader, int index, int length)
    {
        byte[] bytes = reader.Bytes(length);
        return reader.ChecksumMatches(place: header.Grid.Count + 1 + index)
            ? bytes
            : throw new OmkException("the file is damaged: an attachment fails its checksum");
    }

    private sealed record Block(long Position, int Length, byte[]? Held = null);
}
