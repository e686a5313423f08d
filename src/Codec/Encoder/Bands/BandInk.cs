using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Ink;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.Bands;

/// <summary>The ink of a band's tiles at one step after another, and what it leaves of them for the lossy coder.</summary>
internal sealed class BandInk(Picture band, TileGrid grid, EncoderOptions options, Job job)
{
    // Ink that was in doubt must bring a tile down to this share, since it may also look a little worse.
    private const double DoubtfulShare = 0.85;

    private bool[]? _isDrawn;
    private (float Step, float MaskStep, InkedTile?[] Tiles) _last;

    /// <returns>Null for each tile that is better without.</returns>
    /// <param name="keepsMasks">Whether to mask the tiles as the last call did.</param>
    public InkedTile?[] For(LossyEncoder encoder, bool keepsMasks = false)
    {
        // The price of a bit carries the fraction of the step's logarithm.
        float step = (float)Fixed.Exp2(encoder.Codebook.Header.LogStep) / (1 << (StepMap.FractionBits + YCoCg.FractionBits))
            * MathF.Sqrt(encoder.Settings.Lambda / SearchSettings.UsualLambda);
        if (step == _last.Step)
            return _last.Tiles;
        _isDrawn ??= [.. Enumerable.Range(0, grid.Count).Select(index => DrawnTest.Passes(band, grid.Tile(index)))];
        float maskStep = keepsMasks ? _last.MaskStep : step;
        int[] drawn = [.. Enumerable.Range(0, grid.Count).Where(index => _isDrawn[index])];
        var tiles = new InkedTile?[grid.Count];
        if (drawn.Length > 0)
        {
            var prices = new InkPrices(step, options.ImpliedTune);
            void Encode(int index) =>
                tiles[index] = InkEncoder.Encode(band, grid.Tile(index), maskStep, prices, job.Cancellation);
            job.For(drawn.Length, i => Encode(drawn[i]), InkEncoder.WorkingBytes(grid.Largest));
        }

        return (_last = (step, maskStep, tiles)).Tiles;
    }

    /// <summary>A tile's colour, from whichever of its parts it has.</summary>
    /// <param name="blocks">What lies under the ink, or the whole tile where there is none.</param>
    /// <param name="bare">The whole tile, where its ink is in doubt.</param>
    public static CodedTile Join(InkedTile? ink, EncodedTile? blocks, EncodedTile? bare)
    {
        // Under ink an empty chunk means none. A zero changes nothing else, since a stream is read as if zeros followed it.
        byte[] chunk = ink is not null && blocks?.Bytes is [] ? [0] : blocks?.Bytes ?? [];
        var tile = new CodedTile(IsLossless: false, chunk) { Ink = ink?.Chunk };
        return tile.Size > DoubtfulShare * bare?.Bytes.Length ? new(IsLossless: false, bare!.Bytes) : tile;
    }

    /// <summary>A tile with the pixels under its ink filled in smoothly, or null if ink covers all of it.</summary>
    public static TileSource? Under(InkedTile ink, Picture colour, Rectangle area, LossyHeader header)
    {
        if (ink.Clear is not { } clear)
            return null;
        Picture tile = colour.Copy(area);
        HiddenColour.Fill(tile, new(Point.Empty, area.Size), (x, y) => clear[y * area.Width + x]);
        return new(ColourSpace.ToPlanes(tile, tile.Bounds, header.IsTinted), clear);
    }
}
