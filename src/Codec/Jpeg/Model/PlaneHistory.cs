using System.Runtime.CompilerServices;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Jpeg.Model;

/// <summary>One number for each coefficient or sample of a block.</summary>
[InlineArray(CoefficientPlane.BlockLength)]
internal struct BlockValues
{
    private short _first;
}

/// <summary>The running sums of a line through the origin, fitted to coefficients against a guide.</summary>
internal record struct Slope(long Products, long Squares);

/// <summary>What later blocks know of a coded one. Values are in eighths, and coefficients in zigzag order.</summary>
internal struct PastBlock
{
    public BlockValues Samples;

    /// <summary>The coefficients, with the first measured from the border's level.</summary>
    public BlockValues Point;

    /// <summary>The running mean of each coefficient's size, over this block and those above and to the left.</summary>
    public BlockValues Usual;

    /// <summary>The number of coefficients up to the last that is not zero, and at least 1.</summary>
    public int Length;

    public Slope First, Second;

    /// <summary>The first plane, shrunken to this block: its coefficients, and the sums of its last row and column.</summary>
    public BlockValues Guide;

    public int GuideBottom, GuideRight;
}

/// <summary>The blocks of a plane's present row of coded units, and the row of blocks above them.</summary>
internal sealed class PlaneHistory(CoefficientPlane plane)
{
    // The last block stays blank.
    private readonly PastBlock[] _blocks = new PastBlock[(plane.Down + 1) * plane.Columns + 1];

    public CoefficientPlane Plane => plane;

    public ref readonly PastBlock Blank => ref _blocks[^1];

    public Span<PastBlock> Row(int y) => _blocks.AsSpan(y % (plane.Down + 1) * plane.Columns, plane.Columns);

    /// <summary>Whether this plane has the same size as another, or twice the size, on each axis.</summary>
    public bool CanGuide(CoefficientPlane other) =>
        (plane.Across == other.Across || plane.Across == 2 * other.Across)
        && (plane.Down == other.Down || plane.Down == 2 * other.Down);

    /// <summary>Writes twice the mean of this plane's samples under each sample of another plane's block.</summary>
    public void Shrink(CoefficientPlane other, int x, int y, Span<short> samples)
    {
        int wide = plane.Across / other.Across, tall = plane.Down / other.Down;
        for (int part = 0, to = 0; part < tall; part++)
        {
            ReadOnlySpan<PastBlock> blocks = Row(y * tall + part).Slice(x * wide, wide);
            ReadOnlySpan<short> left = blocks[0].Samples, right = blocks[^1].Samples;
            for (int upper = 0, lower = 8 * tall - 8; upper < left.Length; upper += 8 * tall, lower += 8 * tall, to += 8)
                ShortVector.Shrink(left[upper..], left[lower..], wide == 2 ? right[upper..] : [], right[lower..], samples[to..]);
        }
    }
}
