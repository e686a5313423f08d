using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Ink;
using OmegaK.Codec.Lossless;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Restoration;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Streaming;

/// <summary>
/// Turns coded tiles into pixels, one area after another from the top down. An area is decoded from left to right in
/// windows of a few tiles for each thread, so that a wide picture never has a whole row of tiles open.
/// </summary>
internal sealed class TileDecoder
{
    // What keeping a tile takes beside its bytes, which counts where a file has many that are nearly empty.
    private const int EntryBytes = 256;

    // The threads that even the thinnest picture is given tiles for.
    private const int ThinThreads = 3;

    private readonly FileHeader _header;
    private readonly MemoryBudget _memory;
    private readonly Codebook? _codebook;
    private readonly LossyDecoder? _lossy;
    private readonly Dictionary<int, Entry> _tiles = [];
    private readonly Shelf _shelf;

    // Fresh memory for a tile of runs would take longer to come by than to fill.
    private readonly Loan _bufferLoan;
    private Pool<ushort[]> _buffers;

    /// <param name="header">The file's header.</param>
    /// <param name="trained">The dictionary that the user supplied, if any.</param>
    /// <param name="shelf">Where working memory is borrowed, and left for a later decode, if anywhere.</param>
    public TileDecoder(FileHeader header, FlatDictionary? trained, MemoryBudget memory, Shelf? shelf = null)
    {
        shelf ??= Shelf.None;
        (_header, _memory, _shelf, _bufferLoan) = (header, memory, shelf, new(shelf));
        _buffers = new(NewBuffer);
        _codebook = header.Lossy is null ? null : StoredCodebook.Read(header, trained, memory);
        _lossy = _codebook is null ? null : new(
            _codebook, Grid, header.Curve?.ToSamples(header.Info.BitDepth), index => _tiles[index].Coded.Ink is not null, shelf);
    }

    /// <summary>Gives the pixels of any tile that is <see cref="CodedTile.Missing"/>.</summary>
    public StandIn? StandIn { get; init; }

    /// <summary>How far outside an area its decoding reads.</summary>
    public int Margin => _lossy is null ? 0 : Restorer.Reach;

    /// <summary>What one more thread adds: two tiles of the band, their planes in this band and the last, and its work.</summary>
    public long BytesPerThread => LosslessBytes + 2 * (
        TileSamples.Bytes(Grid.Largest, _header.Info.Channels) + (_lossy is null ? 0 : 2 * TileReader.Bytes(Grid.Largest)))
        * (Limits.MaxTileSide / Grid.Side);

    private long LosslessBytes => LosslessTile.WorkingBytes(Grid.Largest, _header.Info.Channels);

    private TileGrid Grid => _header.Grid;

    /// <summary>The tiles that must be added before an area is decoded, in order.</summary>
    public IEnumerable<int> Lacking(Rectangle area) =>
        Grid.TilesUnder(_lossy?.Reach(area) ?? area).Where(index => !_tiles.ContainsKey(index));

    public void Add(int index, CodedTile tile) =>
        _tiles.Add(index, new Entry(tile, _memory.Take(EntryBytes + tile.Size, "the coded tiles")));

    /// <summary>Writes an area into a picture of the same size.</summary>
    /// <param name="isLast">Whether no area follows, so that no tile need be kept for one.</param>
    public void Decode(Rectangle area, Picture target, bool isLast, Job job)
    {
        // A tile of a few rows is padded to a whole row of squares, so many threads would hold much and gain little.
        int threads = Math.Min(job.Threads, ThinThreads + Grid.Height);
        int strips = (area.Height + Grid.Side - 1) / Grid.Side;
        int columns = (int)Math.Clamp(2L * threads * Limits.MaxTileSide / Grid.Side / strips, 1, Grid.Columns);
        for (int left = area.Left, right; left < area.Right; left = right)
        {
            right = Math.Min((left / Grid.Side + columns) * Grid.Side, area.Right);
            var window = Rectangle.FromLTRB(left, area.Top, right, area.Bottom);
            DecodeWindow(window, target, area.Location, job);
            foreach (int index in Grid.TilesUnder(_lossy?.Reach(window) ?? window))
            {
                Rectangle felt = Rectangle.Inflate(Grid.Tile(index), Margin, Margin);
                if ((isLast || felt.Bottom <= area.Bottom) && (right == area.Right || felt.Right <= right))
                    Forget(index);
            }
        }

        if (!isLast)
            return;
        _lossy?.Release();
        _buffers = new(NewBuffer);
        _bufferLoan.Return();
    }

    /// <summary>
    /// Adds a tile, each in its turn, and decodes what that completes: about the tile, but a margin up and to the left of it.
    /// </summary>
    public (Picture Pixels, Point Corner) DecodeNext(int index, CodedTile tile, Job job)
    {
        Add(index, tile);
        int Edge(int place, int end) => place == 0 || place == end ? place : place - Margin;
        Rectangle own = Grid.Tile(index), window = Rectangle.FromLTRB(
            Edge(own.Left, Grid.Width), Edge(own.Top, Grid.Height), Edge(own.Right, Grid.Width), Edge(own.Bottom, Grid.Height));
        var pixels = new Picture(_header.Info with { Width = window.Width, Height = window.Height });
        DecodeWindow(window, pixels, window.Location, job);

        // No later window reaches a tile that lies above this one's left neighbour, or before that.
        Forget(_lossy is null ? index : index - Grid.Columns - 1);
        return (pixels, window.Location);
    }

    private ushort[] NewBuffer() =>
        Loan.Zeros<ushort>(_bufferLoan, Grid.Largest.Width * Grid.Largest.Height * _header.Stored.Channels);

    private void DecodeWindow(Rectangle window, Picture target, Point origin, Job job)
    {
        int[] tiles = [.. Grid.TilesUnder(window)];
        int[] exact = [.. tiles.Where(index => _tiles[index].Coded is not { IsLossless: false, Alpha: null })];
        int[] inked = [.. tiles.Where(index => _tiles[index].Coded.Ink is not null)];
        job.For(exact.Length, i => PasteExact(exact[i], target, origin, job.Cancellation), LosslessBytes);
        job.For(inked.Length, i => Ink(inked[i], job.Cancellation), InkLayer.WorkingBytes(Grid.Largest));
        if (_lossy is not null && tiles.Any(index => _tiles[index].Coded.HasBlocks))
            _lossy.Decode(window, (index, spent) => Open(index, spent, job.Cancellation), Shown, target, origin, job);
        job.For(inked.Length, i => _tiles[inked[i]].Ink!.Paint(
            target, Grid.Tile(inked[i]).Location - (Size)origin, window with { Location = window.Location - (Size)origin },
            clearToo: !_tiles[inked[i]].Coded.HasBlocks));
    }

    /// <summary>The part of a patch in which its tile's blocks can be seen.</summary>
    private Rectangle Shown(Rectangle patch)
    {
        int index = Grid.TilesUnder(patch).First();
        Entry entry = _tiles[index];
        return !entry.Coded.HasBlocks ? Rectangle.Empty : entry.Ink?.AroundClear(Grid.Tile(index).Location, patch) ?? patch;
    }

    private InkLayer Ink(int index, CancellationToken cancellation)
    {
        (Entry entry, Size size) = (_tiles[index], Grid.Tile(index).Size);
        if (entry.Ink is not null)
            return entry.Ink;
        entry.Memory.Add(_memory.Take(InkLayer.Bytes(size), "the open tiles"));
        var working = new Loan(_shelf);
        bool isGrey = _header.Stored.ColourChannels == 1;
        entry.Ink = InkLayer.Decode(entry.Coded.Ink, size, isGrey, cancellation, entry.Loan ??= new(_shelf), working);
        working.Return();
        return entry.Ink;
    }

    private void Forget(int index)
    {
        _lossy?.Forget(index);
        _tiles.Remove(index, out Entry? entry);
        entry?.Memory.ForEach(lease => lease.Dispose());
        entry?.Loan?.Return();
    }

    private void PasteExact(int index, Picture target, Point origin, CancellationToken cancellation)
    {
        (CodedTile coded, Rectangle tile) = (_tiles[index].Coded, Grid.Tile(index));
        PictureInfo info = _header.Stored with { Width = tile.Width, Height = tile.Height };
        void Paste(TileSamples samples, int top)
        {
            cancellation.ThrowIfCancellationRequested();
            int last = _header.Info.Channels - samples.Channels;

            // Grey that stands for RGB is pasted at red, green and blue in turn, each time over the alpha of the time before.
            for (int channel = coded.IsLossless ? 0 : last; channel <= last; channel++)
                samples.Paste(target, new(tile.X - origin.X, tile.Y - origin.Y + top), channel);
        }

        var loan = new Loan(_shelf);
        if (coded.Kind == ChunkKind.Serial)
        {
            Paste(Exact(index, loan, cancellation), top: 0);
        }
        else if (coded.Kind == ChunkKind.Runs)
        {
            _buffers.Use(buffer => Paste(RunTile.Decode(coded.Chunk, info, buffer, cancellation), top: 0));
        }
        else
        {
            foreach ((TileSamples strip, int top) in SkewedTile.Decode(coded.Chunk, info, coded.Kind == ChunkKind.Fixed, loan))
                Paste(strip, top);
        }

        loan.Return();
    }

    /// <summary>A lossless tile's samples, or a lossy one's alpha. In a lossy file, two areas may need them.</summary>
    /// <param name="brief">Lends the samples if the tile does not keep them.</param>
    private TileSamples Exact(int index, Loan? brief, CancellationToken cancellation)
    {
        Entry entry = _tiles[index];
        if (entry.Exact is not null)
            return entry.Exact;
        (Rectangle tile, PictureInfo info) = (Grid.Tile(index), _header.Stored);
        if (ReferenceEquals(entry.Coded, CodedTile.Missing))
            return TileSamples.Cut(StandIn!.Of(tile), tile with { X = 0, Y = 0 }, ^info.Channels..);
        int channels = entry.Coded.IsLossless ? info.Channels : 1;
        if (_lossy is not null)
            entry.Memory.Add(_memory.Take(TileSamples.Bytes(tile.Size, channels), "the open tiles"));
        Size size = entry.Coded.Enlargement?.Stored(tile.Size) ?? tile.Size;
        Loan? lender = _lossy is null ? brief : entry.Loan ??= new(_shelf);
        var samples = TileSamples.Borrow(lender, size.Width, size.Height, channels, info.BitDepth);
        var working = new Loan(_shelf);
        LosslessTile.Decode(entry.Coded.Alpha ?? entry.Coded.Chunk, samples, working, cancellation);
        working.Return();
        if (entry.Coded.Enlargement is { } enlargement)
            samples = samples.Enlarge(enlargement, tile.Size);
        entry.Exact = _lossy is null ? null : samples;
        return samples;
    }

    private TileReader Open(int index, TileReader? spent, CancellationToken cancellation)
    {
        (Rectangle tile, CodedTile coded) = (Grid.Tile(index), _tiles[index].Coded);
        if (coded.HasBlocks)
            return new TileReader(_codebook!, tile.Width, tile.Height, coded.Chunk, spent, _shelf);
        using MemoryLease working = _memory.Take(LosslessBytes, "the open tiles");
        var pixels = new Picture(_header.Stored with { Width = tile.Width, Height = tile.Height });
        if (coded.IsLossless)
            Exact(index, brief: null, cancellation).Paste(pixels, Point.Empty, firstChannel: 0);
        else
            Ink(index, cancellation).Paint(pixels, Point.Empty, new(Point.Empty, tile.Size), clearToo: true);
        return new TileReader(_codebook!, _header.Curve?.ToCoded(pixels) ?? pixels, _shelf);
    }

    private sealed class Entry(CodedTile coded, MemoryLease memory)
    {
        public CodedTile Coded => coded;

        public List<MemoryLease> Memory { get; } = [memory];

        public TileSamples? Exact { get; set; }

        /// <summary>That of <see cref="Exact"/> and <see cref="Ink"/>.</summary>
        public Loan? Loan { get; set; }

        public InkLayer? Ink { get; set; }
    }
}
