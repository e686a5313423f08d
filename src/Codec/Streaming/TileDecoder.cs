using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Lossless;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.Restoration;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Streaming;

/// <summary>Turns coded tiles into pixels, one area after another from the top down.</summary>
internal sealed class TileDecoder
{
    private readonly FileHeader _header;
    private readonly Codebook? _codebook;
    private readonly LossyDecoder? _lossy;
    private readonly Dictionary<int, Entry> _tiles = [];

    /// <param name="header">The file's header.</param>
    /// <param name="trained">The dictionary that the user supplied, if any.</param>
    public TileDecoder(FileHeader header, FlatDictionary? trained)
    {
        _header = header;
        _codebook = header.Lossy is null ? null : StoredCodebook.Read(header, trained);
        _lossy = _codebook is null ? null : new(_codebook, Grid);
    }

    /// <summary>How far outside an area its decoding reads.</summary>
    public int Margin => _lossy is null ? 0 : Restorer.Reach;

    private TileGrid Grid => _header.Grid;

    /// <summary>The tiles that must be added before an area is decoded, in order.</summary>
    public IEnumerable<int> Lacking(Rectangle area) =>
        Grid.TilesUnder(_lossy?.Reach(area) ?? area).Where(index => !_tiles.ContainsKey(index));

    public void Add(int index, CodedTile tile) => _tiles.Add(index, new Entry(tile));

    /// <summary>Writes an area into a picture of the same size.</summary>
    public void Decode(Rectangle area, Picture target, Job job)
    {
        int[] tiles = [.. Grid.TilesUnder(area)];
        job.For(tiles.Length, i => PasteExact(tiles[i], area, target, job.Cancellation));
        if (_lossy is not null && tiles.Any(index => !_tiles[index].Coded.IsLossless))
            _lossy.Decode(area, (index, spent) => Open(index, spent, job.Cancellation), target, job);
        foreach (int passed in _tiles.Keys.Where(index => Grid.Tile(index).Bottom + Margin <= area.Bottom).ToArray())
            _tiles.Remove(passed);
    }

    private void PasteExact(int index, Rectangle area, Picture target, CancellationToken cancellation)
    {
        if (_tiles[index].Coded is { IsLossless: false, Alpha: null })
            return;
        TileSamples samples = Exact(index, cancellation);
        samples.Paste(target, Grid.Tile(index).Location - (Size)area.Location, _header.Info.Channels - samples.Channels);
    }

    /// <summary>A lossless tile's samples, or a lossy one's alpha. In a lossy file, two areas may need them.</summary>
    private TileSamples Exact(int index, CancellationToken cancellation)
    {
        Entry entry = _tiles[index];
        if (entry.Exact is not null)
            return entry.Exact;
        (Rectangle tile, PictureInfo info) = (Grid.Tile(index), _header.Info);
        var samples = new TileSamples(tile.Width, tile.Height, entry.Coded.IsLossless ? info.Channels : 1, info.BitDepth);
        LosslessTile.Decode(entry.Coded.Alpha ?? entry.Coded.Chunk, samples, cancellation);
        entry.Exact = _lossy is null ? null : samples;
        return samples;
    }

    private TileReader Open(int index, Planes? spent, CancellationToken cancellation)
    {
        (Rectangle tile, CodedTile coded) = (Grid.Tile(index), _tiles[index].Coded);
        if (!coded.IsLossless)
            return new TileReader(_codebook!, tile.Width, tile.Height, coded.Chunk, spent);
        var pixels = new Picture(_header.Info with { Width = tile.Width, Height = tile.Height });
        Exact(index, cancellation).Paste(pixels, Point.Empty, firstChannel: 0);
        return new TileReader(_codebook!, pixels);
    }

    private sealed class Entry(CodedTile coded)
    {
        public CodedTile Coded => coded;

        public TileSamples? Exact { get; set; }
    }
}
