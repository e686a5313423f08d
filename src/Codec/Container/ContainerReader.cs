using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Container;

/// <summary>Reads a header and then the tiles, forwards only. The tiles' lengths, one after another, are the index.</summary>
internal sealed class ContainerReader
{
    private readonly CheckedReader _reader;
    private readonly Stream _stream;
    private int _next;

    public ContainerReader(Stream stream, MemoryBudget? memory = null)
    {
        (_stream, _reader) = (stream, new CheckedReader(stream, memory));
        Header = FileHeader.Read(_reader);
        Attachments = new(stream, Header, Memory);
    }

    public FileHeader Header { get; }

    public AttachmentReader Attachments { get; }

    /// <summary>What follows the header, for a file that has no tiles.</summary>
    public CheckedReader Fields => _reader;

    public MemoryBudget Memory => _reader.Memory;

    /// <summary>The bytes read or skipped so far.</summary>
    public long Position => _reader.Position;

    /// <summary>Whether the stream is open and can seek.</summary>
    public bool CanGoBack => _stream.CanSeek;

    /// <summary>Skips to a tile that has not been passed yet, and returns it, checked.</summary>
    public CodedTile ReadTile(int index)
    {
        SkipTo(index);
        (bool isLossless, int length, int? alpha) = ReadLengths();
        var tile = new CodedTile(isLossless, _reader.Bytes(length), alpha is null ? null : _reader.Bytes(alpha.Value));
        Check();
        return tile;
    }

    /// <summary>Passes the next tile, and says what it was. A pipe has to deliver it anyway, so there it is checked.</summary>
    public (bool IsLossless, int AlphaSize) SkipTile(bool verify = false)
    {
        (bool isLossless, int length, int? alpha) = ReadLengths();
        if (_reader.CanSeek && !verify)
        {
            _reader.SkipUnchecked(length + (alpha ?? 0));
        }
        else
        {
            _reader.Bytes(length + (alpha ?? 0));
            Check();
        }

        return (isLossless, alpha is null ? 0 : CheckedWriter.NumberSize(alpha.Value) + alpha.Value);
    }

    /// <summary>Skips the remaining tiles and the attachments, and checks that the file ends there.</summary>
    public void Finish(bool verify = false)
    {
        SkipTo(Header.Grid.Count);
        Attachments.Pass(_reader, verify);
        if (_reader.ReadSome(stackalloc byte[1]) != 0)
            throw new OmkException("the file is damaged: it goes on after its last tile");
    }

    private void SkipTo(int tile)
    {
        while (_next < tile)
            SkipTile();
    }

    private (bool IsLossless, int Length, int? Alpha) ReadLengths()
    {
        _next++;
        (int length, int isLossless) = Math.DivRem(_reader.Number(), 2);
        if (isLossless == 0 && Header.Lossy is null)
            throw new OmkException("the file is damaged: it has a lossy tile and no lossy header");
        int? alpha = isLossless == 0 && Header.Info.HasAlpha ? _reader.Number() : null;
        return length + (alpha ?? 0) <= Limits.MaxTileBytes
            ? (isLossless == 1, length, alpha)
            : throw new OmkException("the file is damaged: a tile is too long");
    }

    private void Check()
    {
        if (!_reader.ChecksumMatches(place: _next))
            throw new OmkException($"the file is damaged: tile {_next - 1} fails its checksum");
    }
}
