using System.Drawing;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>What the lossy coder is to make of a tile.</summary>
internal sealed class TileSource
{
    private const int Side = Square.MinSide;

    // Restoration reads a little way under the ink, and would smear whatever it found there into the pixels that are seen.
    private const float RimWorth = 0.1f;

    private readonly bool[]? _seen;
    private readonly int _columns, _rows;

    /// <param name="planes">The samples.</param>
    /// <param name="shown">Which pixels will be seen, row by row, where ink covers the others.</param>
    public TileSource(Planes planes, bool[]? shown = null)
    {
        (Planes, _columns, _rows) = (planes, Square.CellsIn(planes.Width), Square.CellsIn(planes.Height));
        if (shown is null)
            return;
        _seen = new bool[_columns * _rows];
        for (int y = 0; y < planes.Height; y++)
        {
            ReadOnlySpan<bool> row = shown.AsSpan(y * planes.Width, planes.Width);
            for (int x = 0; x < row.Length; x += Side)
                _seen[y / Side * _columns + x / Side] |= row[x..Math.Min(x + Side, row.Length)].Contains(true);
        }
    }

    public Planes Planes { get; }

    /// <summary>Whether all of it will be seen.</summary>
    public bool IsWhole => _seen is null;

    /// <summary>Whether it matters what any of an area holds.</summary>
    public bool Shows(Rectangle area)
    {
        if (_seen is null)
            return true;
        (int left, int right) = (Math.Max(area.Left, 0) / Side, Math.Min(Square.CellsIn(area.Right), _columns));
        for (int row = Math.Max(area.Top, 0) / Side; row < Math.Min(Square.CellsIn(area.Bottom), _rows); row++)
        {
            if (_seen.AsSpan(row * _columns + left, right - left).Contains(true))
                return true;
        }

        return false;
    }

    /// <summary>What a square's error counts for: all if it is seen, a little beside one that is, and else nothing.</summary>
    public float Worth(Square square)
    {
        var area = new Rectangle(square.X, square.Y, square.Side, square.Side);
        return Shows(area) ? 1 : Shows(Rectangle.Inflate(area, 1, 1)) ? RimWorth : 0;
    }

    public bool Hides(Square square) => Worth(square) == 0;

    /// <summary>Takes what a hidden square decodes to as its source, so that it has no error for a filter to fit.</summary>
    public void Accept(Square square, Planes decoded)
    {
        for (int plane = 0; plane < Planes.Count; plane++)
        {
            for (int y = square.Y; y < square.Y + square.Side; y++)
                decoded.Row(plane, y).Slice(square.X, square.Side).CopyTo(Planes.Row(plane, y)[square.X..]);
        }
    }
}
