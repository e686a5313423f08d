using System.Runtime.CompilerServices;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Jpeg.Model;

/// <summary>What is known of each coefficient of a block in turn, from the block's clues and its earlier coefficients.</summary>
internal sealed class CoefficientClues
{
    /// <summary>How many clues a coefficient has, how many hints at its value, and how much news a coded one gives.</summary>
    public const int Count = 16, Hints = 8, News = 8;

    private const int PointStart = BlockClues.BorderLength + Hints;
    private const short One = 1 << NetworkShape.ValueBits;

    // The coefficients so far lie in a grid, with two rows and columns of zeros before it. The first is left at zero.
    private const int Stride = 10, Margin = 2 * Stride + 2;
    private const int Left = Margin - 1, Above = Margin - Stride, Corner = Above - 1;
    private const int FarLeft = Margin - 2, FarAbove = Margin - 2 * Stride, FarCorner = FarAbove - 2;

    private static readonly byte[] Cells =
        [.. ZigZag.Positions.ToArray().Select(at => (byte)(Margin + at / 8 * Stride + at % 8))];

    private readonly short[] _known = new short[PointStart + CoefficientPlane.BlockLength];
    private readonly Cell[] _grid = new Cell[Stride * Stride];
    private Slope _first, _second;
    private int _run, _found, _logAmplitude, _damping;

    /// <summary>What the flats read, in eighths: the border, the hints, and the coefficients so far.</summary>
    public ReadOnlySpan<short> Known => _known;

    /// <summary>The logarithm of a first guess at the coefficient's size, in eighths.</summary>
    public int LogSize { get; private set; }

    public void Start(BlockClues block)
    {
        ((ReadOnlySpan<short>)block.Border).CopyTo(_known);
        _known.AsSpan(PointStart, CoefficientPlane.BlockLength).Clear();
        (_first, _second, _run, _found) = (block.FirstSlope, block.SecondSlope, 0, 0);
        (_logAmplitude, _damping) = (Fixed.Log2(block.Amplitude), block.Amplitude * block.Amplitude);
    }

    /// <summary>Writes the clues of coefficient <paramref name="k"/>.</summary>
    public void Describe(BlockClues block, int k, Span<short> clues)
    {
        k &= CoefficientPlane.BlockLength - 1;
        ReadOnlySpan<Cell> cells = _grid.AsSpan(Cells[k] - Margin, Margin);
        int half = 4 * block.Steps[k], floor = Fixed.Log2(half), left = cells[Left].Size, near = left + cells[Above].Size;
        int far = cells[FarLeft].Size + cells[FarAbove].Size + cells[Corner].Size;
        LogSize = Fixed.Log2(block.Expected[k] + ((2 * near + far + 4 * half) >> 3));

        // An octave is half a unit.
        clues = clues[..Count];
        clues[0] = One;
        clues[1] = (short)(2 * (floor - _logAmplitude));
        clues[2] = (short)(2 * (LogSize - floor));
        clues[3] = (short)(2 * Fixed.Log2(_run + 1));
        clues[4] = (short)Fixed.Log2(_found + 1);
        clues[5] = Ahead(block.AboveLength - k);
        clues[6] = Ahead(block.LeftLength - k);
        clues[7] = Ahead(block.OtherLength - k);
        ShortVector.SoftenTwice(
            block.FirstSizes[k], block.SecondSizes[k], block.FarSizes[k], 4 * block.Usual[k], left, near, far,
            cells[Left].Expected + cells[Above].Expected, half, clues[8..]);
    }

    /// <summary>Sets the hints at coefficient <paramref name="k"/> in <see cref="Known"/>.</summary>
    public void Hint(BlockClues block, int k)
    {
        k &= CoefficientPlane.BlockLength - 1;
        ReadOnlySpan<Cell> cells = _grid.AsSpan(Cells[k] - Margin, Margin);
        Span<short> hints = _known.AsSpan(BlockClues.BorderLength, Hints);
        (hints[0], hints[1], hints[2], hints[3]) = (block.First[k], block.Second[k], block.Third[k], block.Fourth[k]);
        (hints[4], hints[5]) = (Along(_first, block.First[k]), Along(_second, block.Second[k]));
        hints[6] = Completion(cells[Left], cells[Above], cells[Corner]);
        hints[7] = Completion(cells[FarLeft], cells[FarAbove], cells[FarCorner]);
    }

    /// <summary>Takes in the level of the coefficient last described.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(BlockClues block, int k, int level)
    {
        k &= CoefficientPlane.BlockLength - 1;
        int value = _known[PointStart + k] = Fixed.Saturate(8L * level * block.Steps[k]);
        if (k == 0)
            return;
        int first = block.First[k], second = block.Second[k], found = level == 0 ? 0 : 1;
        _grid[Cells[k]] = new((short)value, (short)Size(value), block.Expected[k]);
        _first = new(_first.Products + value * first, _first.Squares + first * first);
        _second = new(_second.Products + value * second, _second.Squares + second * second);
        (_run, _found) = ((_run + 1) & (found - 1), _found + found);
    }

    /// <summary>Writes the news of the coefficient last taken in.</summary>
    public void Report(BlockClues block, int k, int level, Span<short> news)
    {
        k &= CoefficientPlane.BlockLength - 1;
        int value = _known[PointStart + k], first = block.First[k], second = block.Second[k];
        int knee = block.Amplitude / 2, sign = (level >> 31) | (-level >>> 31), softened = 2 * ShortVector.Soften(value, knee);
        news = news[..News];
        news[0] = One;
        news[1] = (short)softened;
        news[2] = (short)Size(softened);
        news[3] = (short)(2 * Fixed.Log2(Size(level) + 1) - One / 2);
        news[4] = (short)(2 * sign * ShortVector.Soften(first, knee));
        news[5] = (short)(2 * sign * ShortVector.Soften(second, knee));
        news[6] = (short)(2 * ShortVector.Soften(value, Fixed.Exp2(LogSize)));
        news[7] = (short)Size(news[6]);
    }

    /// <summary>Hands the finished block back, as a clue to later ones.</summary>
    public void Finish(BlockClues block, int length) => block.Remember(_known.AsSpan(PointStart), length, _first, _second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Size(int value) => (value ^ (value >> 31)) - (value >> 31);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static short Ahead(int coefficients) => (short)(Math.Clamp(coefficients, -8, 8) * (One / 8));

    /// <summary>The fourth corner of a rectangle of coefficients, if they came from a row times a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static short Completion(Cell left, Cell above, Cell corner)
    {
        int size = Math.Min(Math.Min((int)left.Size, above.Size), corner.Size);
        int sign = (left.Value ^ above.Value ^ corner.Value) >> 31;
        return (short)((size ^ sign) - sign);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private short Along(Slope slope, int guide) => Fixed.Saturate(guide * slope.Products / (slope.Squares + _damping));

    private readonly record struct Cell(short Value, short Size, int Expected);
}
