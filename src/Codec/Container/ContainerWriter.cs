namespace OmegaK.Codec.Container;

/// <summary>Writes a header and then the tiles' chunks in order, and never seeks.</summary>
internal sealed class ContainerWriter
{
    private readonly CheckedWriter _writer;
    private int _chunks;

    public ContainerWriter(Stream stream, FileHeader header)
    {
        _writer = new CheckedWriter(stream);
        header.Write(_writer);
    }

    /// <summary>The bytes written so far.</summary>
    public long Length => _writer.Position;

    public void WriteChunk(ReadOnlySpan<byte> chunk)
    {
        _writer.Block(chunk);
        _writer.Checksum(place: ++_chunks);
    }
}
