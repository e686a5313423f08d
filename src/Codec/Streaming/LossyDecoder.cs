using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.Restoration;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Streaming;

/// <summary>
/// Turns lossy tiles into pixels, one area after another from the top down. Restoration reads a little way into the tiles
/// around an area, so a tile is kept until the areas have passed it.
/// </summary>
internal sealed class LossyDecoder(Codebook codebook, TileGrid grid)
{
    private readonly Dictionary<int, TileReader> _tiles = [];
    private readonly Pool<Restorer> _restorers = new(() => new Restorer(codebook.Dictionary, codebook.Header));

    /// <summary>The part of the picture whose tiles an area needs.</summary>
    public Rectangle Reach(Rectangle area) =>
        Rectangle.Intersect(Rectangle.Inflate(area, Restorer.Reach, Restorer.Reach), grid.Bounds);

    /// <summary>Writes the colour samples of an area into a picture of the same size. Alpha is left alone.</summary>
    /// <param name="area">No higher than the area before it.</param>
    /// <param name="open">
    /// Gives a tile's reader. It is asked once for each tile under <see cref="Reach"/>, in order, on this thread, and is offered
    /// the planes of a tile that has been passed.
    /// </param>
    /// <param name="target">Receives the samples.</param>
    /// <param name="job">The threads to use. Progress is left to the caller.</param>
    public void Decode(Rectangle area, Func<int, Planes?, TileReader> open, Picture target, Job job)
    {
        Rectangle reach = Reach(area);
        int[] needed = [.. grid.TilesUnder(reach)];
        int[] passed = [.. _tiles.Keys.Except(needed).Order()];
        var spent = new Queue<Planes>(passed.Select(index => _tiles[index].Tile.Samples));
        Array.ForEach(passed, index => _tiles.Remove(index));
        foreach (int index in needed.Where(index => !_tiles.ContainsKey(index)))
            _tiles[index] = open(index, spent.TryDequeue(out Planes? planes) ? planes : null);

        // Threads that find no tile left to start go on to restore what the others have decoded so far.
        Rectangle[] patches =
            [.. Restorer.Patches(area, grid.Side).Where(patch => !_tiles[grid.TilesUnder(patch).First()].IsExact)];
        job.For(needed.Length + patches.Length, task =>
        {
            if (task < needed.Length)
                DecodeBlocks(needed[task], reach, job.Cancellation);
            else
                Restore(patches[task - needed.Length], area.Location, target, job.Cancellation);
        });
    }

    private void DecodeBlocks(int index, Rectangle reach, CancellationToken cancellation) =>
        _tiles[index].DecodeDownTo(Rectangle.Intersect(reach, grid.Tile(index)).Bottom - grid.Tile(index).Top, cancellation);

    private void Restore(Rectangle patch, Point origin, Picture target, CancellationToken cancellation)
    {
        foreach (int index in grid.TilesUnder(Reach(patch)))
            DecodeBlocks(index, Reach(patch), cancellation);
        TileFilter filter = _tiles[grid.TilesUnder(patch).First()].Filter;
        short[][] restored = [.. Enumerable.Range(0, Planes.Count).Select(_ => new short[2 * ConvolutionKernel.MaxWidth])];
        _restorers.Use(restorer => restorer.Run(new TiledPlanes(grid, index => _tiles[index].Tile), patch, (_, y) =>
        {
            for (int plane = 0; plane < target.Info.ColourChannels; plane++)
            {
                RestorationKernel.Filter(
                    restorer.Around(plane, y), restorer.Corrections(plane, y), filter[plane], restored[plane]);
            }

            int first = patch.Left - restorer.Left;
            ColourSpace.ToPixels(
                restored[0].AsSpan(first, patch.Width), restored[1].AsSpan(first), restored[2].AsSpan(first), target.Info,
                target.Row(y - origin.Y).Slice(
                    (patch.Left - origin.X) * target.Info.PixelBytes, patch.Width * target.Info.PixelBytes));
        }));
    }
}
