using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy.Restoration;

/// <summary>Decoded tiles as one picture, whose edge samples repeat for ever.</summary>
/// <param name="grid">Where the tiles lie.</param>
/// <param name="tileAt">Gives a tile by its index.</param>
internal sealed class TiledPlanes(TileGrid grid, Func<int, Tile> tileAt)
{
    public int Width => grid.Width;

    public int Height => grid.Height;

    /// <summary>A picture of one tile.</summary>
    public static TiledPlanes Of(Tile tile) =>
        new(new TileGrid(tile.Samples.Width, tile.Samples.Height, Math.Max(tile.Width, tile.Height)), _ => tile);

    /// <summary>Some whole tiles, as a picture of their own.</summary>
    public TiledPlanes Part(Rectangle area)
    {
        var part = new TileGrid(area.Width, area.Height, grid.Side);
        int first = grid.TilesUnder(area).First();
        return new(part, index => tileAt(first + index / part.Columns * grid.Columns + index % part.Columns));
    }

    /// <summary>The tile that holds a sample, and the sample's place in it.</summary>
    public (Tile Tile, int X, int Y) Locate(int x, int y) =>
        (tileAt(y / grid.Side * grid.Columns + x / grid.Side), x % grid.Side, y % grid.Side);

    /// <summary>Copies a run of samples that has at least one inside the picture.</summary>
    public void CopyRow(int plane, int left, int y, Span<short> row)
    {
        int start = Math.Max(-left, 0), end = Math.Min(row.Length, Width - left);
        for (int at = start; at < end;)
        {
            (Tile tile, int tileX, int tileY) = Locate(left + at, Math.Clamp(y, 0, Height - 1));
            int count = Math.Min(end - at, tile.Samples.Width - tileX);
            tile.Samples.Row(plane, tileY).Slice(tileX, count).CopyTo(row[at..]);
            at += count;
        }

        row[..start].Fill(row[start]);
        row[end..].Fill(row[end - 1]);
    }
}
