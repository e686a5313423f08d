using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy;

/// <summary>The inputs that version 2 adds to a <see cref="Description"/>: what lies beyond the border.</summary>
internal static class Outskirts
{
    public const int Length = 2 * Bands.Count + 2 * SideLength;

    private const int One = Perceptron.One, SideLength = 4;

    /// <param name="step">The square's step, in the samples' units.</param>
    public static void Write(Tile tile, Square square, Border border, int step, Span<short> inputs)
    {
        WriteRing(tile, square, square.Side + 1, step, border.Transposed, inputs);
        WriteRing(tile, square, 2 * square.Side + 25, step, border.Transposed, inputs[Bands.Count..]);
        for (int side = 0; side < 2; side++)
        {
            Span<short> part = inputs.Slice(2 * Bands.Count + side * SideLength, SideLength);
            bool left = border.Transposed == (side == 0);
            (int place, int reach) = left ? (square.X, border.LeftReach) : (square.Y, border.TopReach);

            // A square was split for a reason, which its earlier quarters may not have shown yet.
            part[0] = (short)((place & square.Side) == 0 ? -One / 2 : One / 2);
            part[1] = (short)((place & (2 * square.Side)) == 0 ? -One / 2 : One / 2);
            part[2] = Levels(tile, square, left, reach == 0 ? -1 : 0);
            part[3] = Levels(tile, square, left, Math.Min(square.Side + 1, reach) - 1);
        }
    }

    /// <summary>How many levels the block has that lies some way along a side, which is -1 if there is no side.</summary>
    private static short Levels(Tile tile, Square square, bool left, int along)
    {
        (int x, int y) = left ? (square.X - 1, square.Y + along) : (square.X + along, square.Y - 1);
        return (short)(Fixed.Log2(1 + (along < 0 ? 0 : tile.CellAt(x, y).Levels)) / 4 - One);
    }

    /// <summary>The mean activity of up to four cells, at some distance to the left, above, and diagonally up each way.</summary>
    private static void WriteRing(Tile tile, Square square, int distance, int step, bool transposed, Span<short> inputs)
    {
        int left = square.X - distance, top = square.Y - distance, right = square.X + square.Side, cells = 0;
        Bands sums = default;
        if (left >= 0)
            Add(tile.CellAt(left, Math.Min(square.Y + square.Side / 2, tile.Height - 1)), ref sums, ref cells);
        if (top >= 0)
            Add(tile.CellAt(Math.Min(square.X + square.Side / 2, tile.Width - 1), top), ref sums, ref cells);
        if (left >= 0 && top >= 0)
            Add(tile.CellAt(square.X - distance / 2, square.Y - distance / 2), ref sums, ref cells);
        if (top >= 0 && right < tile.Width && square.Follows(right, top))
            Add(tile.CellAt(right, top), ref sums, ref cells);
        if (cells == 0)
            inputs[..Bands.Count].Fill(-One / 2);
        else
            BandKernel.Activities(sums, 0, cells * step, transposed, inputs);
    }

    private static void Add(in Cell cell, ref Bands sums, ref int cells)
    {
        BandKernel.Add(sums, cell.Activity);
        cells++;
    }
}
