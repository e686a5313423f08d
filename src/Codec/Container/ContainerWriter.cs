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
    private bool _holdsLossy;
    private Features _used;

    /// <summary>The features that tiles' prefixes may need. The header names only those that one does.</summary>
    public Features Prefixes { get; init; }

    /// <summary>The bytes written so far.</summary>
    public long Length => _writer.Position;

    /// <summary>Whether the file has a lossy header.</summary>
    public bool IsLossy { get; private set; }

    /// <summary>What a lossy tile would cost beyond its own size: the lossy header, if it were the first.</summary>
    public int Toll { get; private set; } = header.LossySize;

    /// <summary>A whole file.</summary>
    public static byte[] ToBytes(FileHeader header, CodedTile[] tiles, bool exact = true)
    {
        Features used = tiles.Aggregate(Features.None, (all, tile) => all | tile.Features);
        byte[] file = new byte[With(header, used).Size + tiles.Sum(tile => (long)tile.Size)];
        var writer = new ContainerWriter(new MemoryStream(file), header, exact) { Prefixes = used };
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
            (_holdsLossy, _used) = (_holdsLossy || !tile.IsLossless, _used | tile.Features);
            IsLossy = header.Lossy is not null && (_holdsLossy || !exact || isFull);
            bool isOpen = (header.Lossy is not null && !IsLossy) || (!_used.HasFlag(Prefixes) && !isFull);
            if (isOpen && _held.Count < header.Grid.Count)
                return;
            FileHeader settled = IsLossy ? header : header with { Lossy = null };
            With(settled, _held.Count < header.Grid.Count ? Prefixes : _used).Write(_writer);
        }

        foreach (CodedTile held in _held)
        {
            held.Write(_writer);
            _writer.Checksum(place: ++_written);
        }

        _held.Clear();
    }

    private static FileHeader With(FileHeader header, Features more) => header with { Features = header.Features | more };
}
