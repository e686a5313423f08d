namespace OmegaK.Codec.Container;

/// <summary>
/// Reads a header and then the tiles' chunks, forwards only. The chunks' lengths, one after another, are the index.
/// </summary>
internal sealed class ContainerReader
{
    private readonly CheckedReader _reader;
    private int _chunks;

    public ContainerReader(Stream stream)
    {
        _reader = new CheckedReader(stream);
        Header = FileHeader.Read(_reader);
    }

    public FileHeader Header { get; }

    /// <summary>The bytes read or skipped so far.</summary>
    public long Position => _reader.Position;

    /// <summary>Skips to a tile that has not been passed yet, and returns its chunks, checked.</summary>
    public byte[][] ReadTile(int index)
    {
        SkipTo(index);
        byte[][] chunks = new byte[Header.ChunksPerTile][];
        for (int part = 0; part < chunks.Length; part++)
            chunks[part] = ReadChunk();
        return chunks;
    }

    public byte[] ReadChunk()
    {
        int tile = _chunks / Header.ChunksPerTile;
        byte[] chunk = _reader.Bytes(ReadLength());
        return _reader.ChecksumMatches(place: _chunks)
            ? chunk
            : throw new OmkException($"the file is damaged: tile {tile} fails its checksum");
    }

    /// <summary>Seeks past a chunk. A pipe has to deliver it anyway, so there it is checked.</summary>
    public void SkipChunk()
    {
        if (_reader.CanSeek)
            _reader.SkipUnchecked(ReadLength());
        else
            ReadChunk();
    }

    /// <summary>Skips the remaining tiles, and checks that the file ends with the last one.</summary>
    public void Finish()
    {
        SkipTo(Header.Grid.Count);
        if (_reader.ReadSome(stackalloc byte[1]) != 0)
            throw new OmkException("the file is damaged: it goes on after its last tile");
    }

    private void SkipTo(int tile)
    {
        while (_chunks < tile * Header.ChunksPerTile)
            SkipChunk();
    }

    private int ReadLength()
    {
        _chunks++;
        int length = _reader.Number();
        return length <= Limits.MaxChunkBytes ? length : throw new OmkException("the file is damaged: a tile is too long");
    }
}
