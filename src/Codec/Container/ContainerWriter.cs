namespace OmegaK.Codec.Container;

/// <summary>
/// Writes a header and then the tiles in order, and never seeks. Lossless tiles at the start are held back, so that a file
/// which turns out to have no others goes without its lossy header. So are tiles that a prefix may yet follow.
/// </summary>
/// <param name="stream">Receives the file.</param>
/// <param name="header">The header.</param>
/// <param name="exact">Whether lossless tiles hold the picture as it was given. If not, the file stays lossy.</param>
internal sealed class ContainerWriter(Stream stream, FileHeader header, bool exact = true)
{
    // Beside this many bytes, a header that was not needed is no loss.
    private const int MaxHeldBytes = 32 << 20;

    private readonly CheckedWriter _writer = new(stream);
    private readonly List<CodedTile> _held = [];
    private long _heldBytes;
    private int _written;
    private bool _holdsLossy, _holdsPrefix;

    /// <summary>Whether a tile may have a prefix. The header names that feature only if one does.</summary>
    public bool TakesPrefixes { get; init; }

    /// <summary>The bytes written so far.</summary>
    public long Length => _writer.Position;

    /// <summary>Whether the file has a lossy header.</summary>
    public bool IsLossy { get; private set; }

    /// <summary>What a lossy tile would cost beyond its own size: the lossy header, if it were the first.</summary>
    public int Toll { get; private set; } = header.LossySize;

    /// <summary>A whole file.</summary>
    public static byte[] ToBytes(FileHeader header, CodedTile[] tiles, bool exact = true)
    {
        byte[] file = new byte[WithPrefixes(header).Size + tiles.Sum(tile => (long)tile.Size)];
        var writer = new ContainerWriter(new MemoryStream(file), header, exact) { TakesPrefixes = true };
        Array.ForEach(tiles, writer.Write);
        Array.Resize(ref file, (int)writer.Length);
        return file;
    }

    public void Write(CodedTile tile)
    {
        Toll = tile.IsLossless ? Toll : 0;
        _held.Add(tile);
        _heldBytes += tile.Size;
        if (_written == 0)
        {
            bool isFull = _heldBytes > MaxHeldBytes;
            (_holdsLossy, _holdsPrefix) = (_holdsLossy || !tile.IsLossless, _holdsPrefix || tile.HasPrefix);
            IsLossy = header.Lossy is not null && (_holdsLossy || !exact || isFull);
            bool isOpen = (header.Lossy is not null && !IsLossy) || (TakesPrefixes && !_holdsPrefix && !isFull);
            if (isOpen && _held.Count < header.Grid.Count)
                return;
            FileHeader settled = IsLossy ? header : header with { Lossy = null };
            (_holdsPrefix || (TakesPrefixes && _held.Count < header.Grid.Count) ? WithPrefixes(settled) : settled).Write(_writer);
        }

        foreach (CodedTile held in _held)
        {
            held.Write(_writer);
            _writer.Checksum(place: ++_written);
        }

        _held.Clear();
    }

    private static FileHeader WithPrefixes(FileHeader header) => header with { Features = header.Features | Features.Screens };
}
