using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy.Restoration;

/// <summary>The curvature of one plane, between a sample and two opposite neighbours.</summary>
internal readonly record struct FilterTerm(int Plane, int Across, int Down);

/// <summary>
/// A tile's own part in restoration: for each plane, the strength of the dictionary's corrections, and a symmetric linear filter.
/// In version 1 that has 5×5 taps on the same plane. In version 2 it has fewer, on all three.
/// </summary>
internal sealed class TileFilter
{
    public const int One = 1 << RestorationKernel.FilterBits;

    /// <summary>The strength is coded in 16ths.</summary>
    public const int StrengthUnit = One / 16;

    private readonly int _version;
    private readonly int[] _weights;

    /// <summary>The corrections as they are, and no filter.</summary>
    /// <param name="version">That of the dictionary.</param>
    public TileFilter(int version)
    {
        _version = version;
        _weights = new int[Planes.Count * WeightCount];
        for (int plane = 0; plane < Planes.Count; plane++)
            this[plane][0] = One;
    }

    /// <summary>The strength, then a weight for each term.</summary>
    public int WeightCount => 1 + (_version == 1 ? Taps : Planes.Count * Taps);

    private int Taps => _version == 1 ? 12 : 6;

    public Span<int> this[int plane] => _weights.AsSpan(plane * WeightCount, WeightCount);

    /// <summary>What a plane's weight, from the second on, multiplies.</summary>
    public FilterTerm TermOf(int plane, int weight)
    {
        (int other, int tap) = Math.DivRem(weight - 1, Taps);
        return new((plane + other) % Planes.Count, RestorationKernel.Across[tap], RestorationKernel.Down[tap]);
    }

    public void Code<TCoder>(ref TCoder coder) where TCoder : struct, ISymbolCoder
    {
        AdaptiveNumber strengths = new(), taps = new();
        for (int plane = 0; plane < Planes.Count; plane++)
        {
            Span<int> weights = this[plane];
            weights[0] = One + StrengthUnit * strengths.CodeSigned(ref coder, (weights[0] - One) / StrengthUnit);
            if (coder.Bits(1, weights[1..].ContainsAnyExcept(0) ? 1 : 0) == 1)
            {
                foreach (ref int weight in weights[1..])
                    weight = taps.CodeSigned(ref coder, weight);
            }

            if (_version == 1
                ? weights.ContainsAnyExceptInRange(-1023, 1023)
                : weights[0] is < 0 or >= 2 * One || weights[1..].ContainsAnyExceptInRange(1 - One, One - 1))
            {
                throw new OmkException("the coded data is damaged: a filter's weight is out of range");
            }
        }
    }
}
