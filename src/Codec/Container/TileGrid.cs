using System.Drawing;

namespace OmegaK.Codec.Container;

/// <summary>How a picture is cut into tiles, which are numbered in raster order. A strip is one row of tiles.</summary>
internal readonly record struct TileGrid(int Width, int Height, int Side)
{
    public int Columns => (Width + Side - 1) / Side;

    public int Strips => (Height + Side - 1) / Side;

    public int Count => Columns * Strips;

    public Rectangle Bounds => new(0, 0, Width, Height);

    /// <summary>No tile is larger than the first.</summary>
    public Size Largest => Tile(0).Size;

    public Rectangle Tile(int index) =>
        Rectangle.Intersect(Bounds, new(index % Columns * Side, index / Columns * Side, Side, Side));

    /// <summary>The tiles that overlap an area inside the picture, in order.</summary>
    public IEnumerable<int> TilesUnder(Rectangle area)
    {
        for (int strip = area.Top / Side; strip * Side < area.Bottom; strip++)
        {
            for (int column = area.Left / Side; column * Side < area.Right; column++)
                yield return strip * Columns + column;
        }
    }

    /// <summary>The rows to work on at once: enough whole strips to give each thread two tiles, memory allowing.</summary>
    public int BandHeight(int threads) =>
        Side * (int)Math.Clamp((2L * threads + Columns - 1) / Columns, 1, Math.Max(1, Limits.MaxStripPixels / Width / Side));
}
