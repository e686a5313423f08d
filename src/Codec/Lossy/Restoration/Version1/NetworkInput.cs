using System.Drawing;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy.Restoration.Version1;

/// <summary>
/// The restoration network's inputs for a column of the picture, row by row. The network works on positions of 2×2 samples.
/// Twelve channels hold their detail, and four describe their block: its edges across and down, its activity and its size.
/// </summary>
internal sealed class NetworkInput
{
    // Enough rows of samples, and of steps, to span from the input to the output of the deepest network.
    private const int Ring = 32;

    private const int One = 1 << ConvolutionKernel.ValueBits, Pitch = ConvolutionKernel.Pitch, CellPositions = Square.MinSide / 2;

    // Under one 8-bit value, a step's reciprocal would overflow.
    private const int MinStep = 1 << YCoCg.FractionBits;

    private readonly short[][] _samples = new short[Planes.Count * Ring][];
    private readonly int[] _steps, _reciprocals = new int[Pitch];
    private readonly int[] _blocks = new int[Pitch], _edges = new int[CellPositions * Pitch];
    private TiledPlanes? _tiles;
    private int _left, _positions, _width, _nextSampleRow, _cellRow;

    public NetworkInput(Loan? loan)
    {
        _steps = Loan.Zeros<int>(loan, Ring * Pitch);
        for (int i = 0; i < _samples.Length; i++)
            _samples[i] = Loan.Zeros<short>(loan, 2 * (ConvolutionKernel.MaxWidth + RestorationKernel.Margin));
    }

    /// <summary>The positions of a row that are inside the picture, from its first.</summary>
    public int Positions => _positions;

    /// <summary>Starts a column at a position whose x is a multiple of 4.</summary>
    public void Begin(TiledPlanes tiles, int left, int positions, int top)
    {
        (_tiles, _left, _positions, _nextSampleRow, _cellRow) = (tiles, left, positions, 2 * top - 2, -1);
        _width = Fixed.RoundUp(positions, ConvolutionKernel.Alignment);
    }

    /// <summary>
    /// A row of samples that has been passed lately, from <see cref="RestorationKernel.Margin"/> before the column on.
    /// </summary>
    public short[] Samples(int plane, int y) => _samples[plane * Ring + (y & (Ring - 1))];

    /// <summary>The step at each position of a row that has been passed lately.</summary>
    public ReadOnlySpan<int> Steps(int row) => _steps.AsSpan(row / CellPositions % Ring * Pitch, _width);

    /// <summary>Writes the next row of positions, in the layout of <see cref="ConvolutionKernel"/>.</summary>
    public void Write(int row, Span<int> inputs)
    {
        TiledPlanes tiles = _tiles ?? throw new InvalidOperationException("No column has begun.");
        for (; _nextSampleRow <= 2 * row + 3; _nextSampleRow++)
        {
            for (int plane = 0; plane < Planes.Count; plane++)
            {
                var run = new Rectangle(
                    2 * _left - RestorationKernel.Margin, _nextSampleRow, 2 * (_positions + RestorationKernel.Margin), 1);
                tiles.Copy(plane, run, Samples(plane, _nextSampleRow), pitch: 0);
            }
        }

        if (_cellRow != row / CellPositions)
            DescribeCells(tiles, _cellRow = row / CellPositions);
        inputs = inputs[ConvolutionKernel.Margin..];
        for (int plane = 0; plane < Planes.Count; plane++)
        {
            RestorationKernel.HighPass(
                [Samples(plane, 2 * row - 1), Samples(plane, 2 * row), Samples(plane, 2 * row + 1), Samples(plane, 2 * row + 2)],
                _reciprocals.AsSpan(0, _width), inputs[(2 * plane * Pitch)..], inputs[((2 * plane + 1) * Pitch)..]);
        }

        _edges.AsSpan(row % CellPositions * Pitch, _width).CopyTo(inputs[(6 * Pitch)..]);
        _blocks.AsSpan(0, _width).CopyTo(inputs[(7 * Pitch)..]);
    }

    /// <summary>One at a block's first position, minus one at its last, and zero between.</summary>
    private static int Edge(int position, int side) =>
        (position & (side - 1)) == 0 ? One : (position & (side - 1)) == side - 1 ? -One : 0;

    private void DescribeCells(TiledPlanes tiles, int cellRow)
    {
        Span<int> steps = _steps.AsSpan(cellRow % Ring * Pitch, Pitch);
        for (int first = 0; first < _positions; first += CellPositions)
        {
            (Tile tile, int x, int y) = tiles.Locate(2 * (_left + first), cellRow * Square.MinSide);
            ref readonly Cell cell = ref tile.CellAt(x, y);
            int side = Square.MinSide << cell.Scale, activity = 0;
            int step = Math.Max(
                Fixed.Exp2(tile.Steps.LogStep(new Square(x & -side, y & -side, cell.Scale))) >> StepMap.FractionBits, MinStep);
            foreach (int band in cell.Activity)
                activity += band;
            int block = PairLanes.Pack(Fixed.Log2(step + activity) - Fixed.Log2(step) - One, (cell.Scale - 1) * One / 2);
            for (int i = 0; i < CellPositions; i++)
            {
                (steps[first + i], _reciprocals[first + i], _blocks[first + i]) =
                    (step, RestorationKernel.ReciprocalOne / step, block);
                for (int j = 0; j < CellPositions; j++)
                    _edges[j * Pitch + first + i] = PairLanes.Pack(Edge(x / 2 + i, side / 2), Edge(y / 2 + j, side / 2));
            }
        }
    }
}
