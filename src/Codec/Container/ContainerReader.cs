using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Container;

/// <summary>Reads a header and then the tiles, forwards only. The tiles' lengths, one after another, are the index.</summary>
internal sealed class ContainerReader
{
    private readonly CheckedReader _reader;
    private readonly Stream _stream;
    private int _next;

    public ContainerReader(Stream stream, MemoryBudget? memory = null, bool trustsHeader = false)
    {
        (_stream, _reader) = (stream, new CheckedReader(stream, memory) { TrustsHeader = trustsHeader });
        Header = FileHeader.Read(_reader);
        Attachments = new(stream, Header, Memory);
        Frames = new(_reader, Header);
    }

    public FileHeader Header { get; }

    public AttachmentReader Attachments { get; }

    /// <summary>What follows the header, for a file that has no tiles.</summary>
    public CheckedReader Fields => _reader;

    public FrameRecords Frames { get; }

    public MemoryBudget Memory => _reader.Memory;

    /// <summary>The bytes read or skipped so far.</summary>
    public long Position => _reader.Position;

    /// <summary>Whether the stream is open and can seek.</summary>
    public bool CanGoBack => _stream.CanSeek;

    /// <summary>Skips to a tile that has not been passed yet, and returns it, checked.</summary>
    public CodedTile ReadTile(int index)
    {
        SkipTo(index);
        TileOutline outline = ReadOutline();
        byte[]? Read(int? length) => length is { } some ? _reader.Bytes(some) : null;
        var tile = new CodedTile(outline.IsLossless, _reader.Bytes(outline.Length), Read(outline.Alpha))
        {
            Ink = Read(outline.Ink),
            Enlargement = outline.Enlargement,
            Kind = outline.Kind,
        };
        Check();
        return tile;
    }

    /// <summary>Reads the tile that should start at a position, whatever was read or has failed before.</summary>
    public CodedTile ReadTileAt(long position, int index)
    {
        _reader.MoveTo(position);
        return ReadTile(_next = index);
    }

    /// <summary>Passes the next tile, and says what it was. A pipe has to deliver it anyway, so there it is checked.</summary>
    public TileOutline SkipTile(bool verify = false)
    {
        TileOutline outline = ReadOutline();
        if (_reader.CanSeek && !verify)
        {
            _reader.SkipUnchecked(outline.Bytes);
        }
        else
        {
            _reader.Bytes(outline.Bytes);
            Check();
        }

        return outline;
    }

    /// <summary>Skips the remaining tiles, the attachments and unwanted frames, and checks that the file ends there.</summary>
    public void Finish(bool verify = false)
    {
        SkipTo(Header.Grid.Count);
        Attachments.Pass(_reader, verify);
        if (Frames.AreWanted)
            return;
        Frames.Pass(verify);
        CheckEnd();
    }

    public void CheckEnd()
    {
        if (_reader.ReadSome(stackalloc byte[1]) != 0)
            throw new OmkException("the file is damaged: it goes on after its last tile");
    }

    private void SkipTo(int tile)
    {
        while (_next < tile)
            SkipTile();
    }

    private TileOutline ReadOutline()
    {
        _next++;
        return TileOutline.Read(_reader, Header).Checked(Header);
    }

    private void Check()
    {
        if (!_reader.ChecksumMatches(place: _next))
            throw new OmkException($"the file is damaged: tile {_next - 1} fails its checksum");
    }
}
