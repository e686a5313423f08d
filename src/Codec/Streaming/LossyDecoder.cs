using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.Restoration;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Streaming;

/// <summary>
/// Turns lossy tiles into pixels, one window after another. Restoration reads a little way into the tiles around a window, so a
/// tile is kept until it is forgotten.
/// </summary>
/// <param name="curve">The sample that each coded value stands for, where the file has a curve.</param>
/// <param name="isInked">Says whether an open tile has ink.</param>
/// <param name="shelf">Where the restorers' memory is borrowed.</param>
internal sealed class LossyDecoder(Codebook codebook, TileGrid grid, ushort[]? curve, Func<int, bool> isInked, Shelf shelf)
{
    private readonly Dictionary<int, OpenTile> _tiles = [];
    private readonly List<OpenTile> _forgotten = [];
    private readonly Loan _loan = new(shelf);
    private Pool<Restorer>? _restorers;

    /// <summary>The part of the picture whose tiles an area needs.</summary>
    public Rectangle Reach(Rectangle area) =>
        Rectangle.Intersect(Rectangle.Inflate(area, Restorer.Reach, Restorer.Reach), grid.Bounds);

    /// <summary>Writes the colour samples of a window. Alpha is left alone.</summary>
    /// <param name="window">A part of the picture.</param>
    /// <param name="open">
    /// Gives a tile's reader. It is asked once for each tile under <see cref="Reach"/>, in order, on this thread, and is offered
    /// the reader of a tile that has been forgotten.
    /// </param>
    /// <param name="shown">Gives the part of a patch that will be seen, which is all that is restored.</param>
    /// <param name="target">Receives the samples.</param>
    /// <param name="origin">Where in the picture the target's corner lies.</param>
    /// <param name="job">The threads to use. Progress is left to the caller.</param>
    public void Decode(
        Rectangle window, Func<int, TileReader?, TileReader> open, Func<Rectangle, Rectangle> shown, Picture target,
        Point origin, Job job)
    {
        Rectangle reach = Reach(window);
        int[] needed = [.. grid.TilesUnder(reach)], lacking = [.. needed.Where(index => !_tiles.ContainsKey(index))];
        var spent = new Queue<TileReader>(_forgotten.Select(tile => tile.Reader));
        _forgotten.ForEach(tile => tile.Memory.Dispose());
        _forgotten.Clear();
        foreach (int index in lacking)
        {
            MemoryLease memory = job.Memory.Take(TileReader.Bytes(grid.Tile(index).Size), "the open tiles");
            _tiles[index] = new(open(index, spent.TryDequeue(out TileReader? reader) ? reader : null), memory);
        }

        spent.Clear();
        Pool<Restorer> restorers = _restorers ??= new(() => codebook.NewRestorer(_loan));

        // Threads that find no tile left to start go on to restore what the others have decoded so far.
        Rectangle[] patches = [.. Restorer.Patches(window, grid.Side).Select(shown).Where(patch => !patch.IsEmpty)];
        job.For(needed.Length + patches.Length, task =>
        {
            if (task < needed.Length)
                DecodeBlocks(needed[task], reach, job.Cancellation);
            else
                Restore(restorers, patches[task - needed.Length], origin, target, job.Cancellation);
        }, Restorer.Bytes + TileReader.CoderBytes);
    }

    /// <summary>Lets go of a tile that no later window will need. The next window takes over its memory.</summary>
    public void Forget(int index)
    {
        if (_tiles.Remove(index, out OpenTile? tile))
            _forgotten.Add(tile);
    }

    /// <summary>Gives back the memory of the restorers and of the forgotten tiles, after the last window.</summary>
    public void Release()
    {
        foreach (OpenTile tile in _forgotten)
        {
            tile.Reader.Release();
            tile.Memory.Dispose();
        }

        _forgotten.Clear();
        _restorers = null;
        _loan.Return();
    }

    private void DecodeBlocks(int index, Rectangle reach, CancellationToken cancellation) =>
        _tiles[index].Reader.DecodeDownTo(
            Rectangle.Intersect(reach, grid.Tile(index)).Bottom - grid.Tile(index).Top, cancellation);

    private void Restore(Pool<Restorer> restorers, Rectangle patch, Point origin, Picture target, CancellationToken cancellation)
    {
        foreach (int index in grid.TilesUnder(Reach(patch)))
            DecodeBlocks(index, Reach(patch), cancellation);
        TileFilter filter = _tiles[grid.TilesUnder(patch).First()].Reader.Filter;
        Rectangle world = WorldOf(patch);
        TiledPlanes planes = new TiledPlanes(grid, index => _tiles[index].Reader.Tile).Part(world);
        (patch.Location, origin) = (patch.Location - (Size)world.Location, origin - (Size)world.Location);
        restorers.Use(restorer => restorer.Run(planes, patch, filter, (x, y, width) => ColourSpace.ToPixels(
            restorer.Restored(0, x, y, width), restorer.Restored(1, x, y, width), restorer.Restored(2, x, y, width),
            codebook.Header.IsTinted, target.Info,
            target.Row(y - origin.Y).Slice((x - origin.X) * target.Info.PixelBytes, width * target.Info.PixelBytes), curve)));
    }

    /// <summary>The picture, cut off where ink meets a side of the patch's tile, since ink may hide anything.</summary>
    private Rectangle WorldOf(Rectangle patch)
    {
        int index = grid.TilesUnder(patch).First();
        (Rectangle tile, Rectangle reach) = (grid.Tile(index), Reach(patch));
        bool IsCut(bool isInReach, int other) => isInReach && (isInked(index) || isInked(other));
        return Rectangle.FromLTRB(
            IsCut(reach.Left < tile.Left, index - 1) ? tile.Left : 0,
            IsCut(reach.Top < tile.Top, index - grid.Columns) ? tile.Top : 0,
            IsCut(reach.Right > tile.Right, index + 1) ? tile.Right : grid.Width,
            IsCut(reach.Bottom > tile.Bottom, index + grid.Columns) ? tile.Bottom : grid.Height);
    }

    private sealed record OpenTile(TileReader Reader, MemoryLease Memory);
}
