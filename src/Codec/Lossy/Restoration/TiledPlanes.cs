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

    /// <summary>Where the tile that holds a sample lies.</summary>
    public Rectangle TileAt(Point place) => grid.Tile(place.Y / grid.Side * grid.Columns + place.X / grid.Side);

    /// <summary>Copies an area that has at least one column inside the picture.</summary>
    public void Copy(int plane, Rectangle area, Span<short> rows, int pitch)
    {
        int start = Math.Max(-area.Left, 0), end = Math.Min(area.Width, Width - area.Left);
        for (int at = start, count = 0; at < end; at += count)
        {
            for (int row = 0; row < area.Height;)
            {
                int y = area.Top + row;
                (Tile tile, int tileX, int tileY) = Locate(area.Left + at, Math.Clamp(y, 0, Height - 1));
                ReadOnlySpan<short> source = tile.Samples[plane][tileX..];
                count = Math.Min(end - at, tile.Samples.Width - tileX);
                for (int last = y < 0 ? tileY : tile.Samples.Height - 1; tileY <= last && row < area.Height; tileY++, row++)
                    source.Slice(tileY * tile.Samples.Stride, count).CopyTo(rows[(row * pitch + at)..]);
            }
        }

        for (int row = 0; row < area.Height && end - start < area.Width; row++)
        {
            Span<short> line = rows.Slice(row * pitch, area.Width);
            line[..start].Fill(line[start]);
            line[end..].Fill(line[end - 1]);
        }
    }
}
