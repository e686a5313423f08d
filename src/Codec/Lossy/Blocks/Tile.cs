using System.Drawing;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy.Blocks;

/// <summary>A tile as it is decoded: its samples before restoration, its cells and its steps.</summary>
internal sealed class Tile
{
    private readonly Cell[] _cells;
    private readonly int _cellStride;

    /// <param name="spent">A tile that is no longer used, whose memory is taken over if it is enough.</param>
    public Tile(StepMap steps, Tile? spent = null, Loan? loan = null)
    {
        Steps = steps;
        Samples = new Planes(steps.Width, steps.Height, spent?.Samples, loan);
        Width = Fixed.RoundUp(steps.Width, Square.MinSide);
        Height = Fixed.RoundUp(steps.Height, Square.MinSide);
        _cellStride = Fixed.RoundUp(Width, Square.MaxSide) / Square.MinSide;
        _cells = Loan.Zeros(loan, _cellStride * Samples.Rows / Square.MinSide, spent?._cells);
    }

    public Planes Samples { get; }

    public StepMap Steps { get; }

    /// <summary>The width in samples of the cells that hold any of the picture. A larger square may hang over it.</summary>
    public int Width { get; }

    public int Height { get; }

    public int RootColumns => (Width + Square.MaxSide - 1) / Square.MaxSide;

    public int RootRows => Samples.Rows / Square.MaxSide;

    /// <summary>The memory of a tile. Its cells and steps take less than an eighth as much as its samples.</summary>
    public static long Bytes(Size size) => Planes.Bytes(size) * 9 / 8;

    public static Square Root(int column, int row) => new(column * Square.MaxSide, row * Square.MaxSide, Square.TopScale);

    /// <summary>Whether a square holds any of the picture. The others are not coded.</summary>
    public bool Holds(Square square) => square.X < Width && square.Y < Height;

    public ref readonly Cell CellAt(int x, int y) => ref _cells[(y >> 3) * _cellStride + (x >> 3)];

    public void Cover(Square square, in Cell cell)
    {
        for (int row = 0; row < square.Cells; row++)
            _cells.AsSpan(((square.Y >> 3) + row) * _cellStride + (square.X >> 3), square.Cells).Fill(cell);
    }
}
