using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Lossless;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Restoration;

namespace OmegaK.Codec.Streaming;

/// <summary>Turns tiles' chunks into pixels, one area after another from the top down.</summary>
/// <param name="header">The file's header.</param>
/// <param name="codebook">What the lossy chunks are coded against, or null for a lossless file.</param>
internal sealed class TileDecoder(FileHeader header, Codebook? codebook)
{
    private readonly LossyDecoder? _lossy = codebook is null ? null : new(codebook, header.Grid);
    private readonly Dictionary<int, byte[][]> _chunks = [];
    private readonly Dictionary<int, TileSamples> _exact = [];

    /// <summary>How far outside an area its decoding reads.</summary>
    public int Margin => _lossy is null ? 0 : Restorer.Reach;

    /// <summary>The tiles that must be added before an area is decoded, in order.</summary>
    public IEnumerable<int> Lacking(Rectangle area) =>
        header.Grid.TilesUnder(_lossy?.Reach(area) ?? area).Where(index => !_chunks.ContainsKey(index));

    public void Add(int index, byte[][] chunks) => _chunks.Add(index, chunks);

    /// <summary>Writes an area into a picture of the same size.</summary>
    public void Decode(Rectangle area, Picture target, Job job)
    {
        _lossy?.Decode(area, index => _chunks[index][0], target, job);
        if (_lossy is null || header.Info.HasAlpha)
            DecodeExact(area, target, job);
        foreach (int passed in _chunks.Keys.Where(index => header.Grid.Tile(index).Bottom + Margin <= area.Bottom).ToArray())
            _chunks.Remove(passed);
    }

    private void DecodeExact(Rectangle area, Picture target, Job job)
    {
        int[] tiles = [.. header.Grid.TilesUnder(area)];
        var unfinished = new TileSamples?[tiles.Length];
        int channels = _lossy is null ? header.Info.Channels : 1;
        job.For(tiles.Length, i =>
        {
            Rectangle tile = header.Grid.Tile(tiles[i]);
            if (!_exact.TryGetValue(tiles[i], out TileSamples? samples))
            {
                samples = new TileSamples(tile.Width, tile.Height, channels, header.Info.BitDepth);
                LosslessTile.Decode(_chunks[tiles[i]][^1], samples, job.Cancellation);
            }

            samples.Paste(target, new Point(tile.X - area.X, tile.Y - area.Y), header.Info.Channels - channels);
            unfinished[i] = tile.Bottom > area.Bottom ? samples : null;
        });
        _exact.Clear();
        for (int i = 0; i < tiles.Length; i++)
        {
            if (unfinished[i] is { } samples)
                _exact[tiles[i]] = samples;
        }
    }
}
