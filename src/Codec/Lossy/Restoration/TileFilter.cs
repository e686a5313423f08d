using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy.Restoration;

/// <summary>
/// A tile's own part in restoration: for each plane, the strength of the network's correction, and a symmetric 5×5 filter.
/// </summary>
internal sealed class TileFilter
{
    /// <summary>The strength, then a weight for each pair of opposite neighbours.</summary>
    public const int WeightCount = 13;

    public const int MaxWeight = 1023;

    /// <summary>The strength is coded in 16ths.</summary>
    public const int StrengthUnit = 1 << (RestorationKernel.FilterBits - 4);

    private const int FullStrength = 1 << RestorationKernel.FilterBits;

    private readonly int[] _weights = new int[Planes.Count * WeightCount];

    /// <summary>The network's correction as it is, and no filter.</summary>
    public TileFilter()
    {
        for (int plane = 0; plane < Planes.Count; plane++)
            this[plane][0] = FullStrength;
    }

    public Span<int> this[int plane] => _weights.AsSpan(plane * WeightCount, WeightCount);

    public void Code<TCoder>(ref TCoder coder) where TCoder : struct, ISymbolCoder
    {
        AdaptiveNumber strengths = new(), taps = new();
        for (int plane = 0; plane < Planes.Count; plane++)
        {
            Span<int> weights = this[plane];
            weights[0] =
                FullStrength + StrengthUnit * strengths.CodeSigned(ref coder, (weights[0] - FullStrength) / StrengthUnit);
            if (coder.Bits(1, weights[1..].ContainsAnyExcept(0) ? 1 : 0) == 0)
                continue;
            foreach (ref int weight in weights[1..])
                weight = taps.CodeSigned(ref coder, weight);
        }

        if (_weights.ContainsAnyExceptInRange(-MaxWeight, MaxWeight))
            throw new OmkException("the coded data is damaged: a filter's weight is out of range");
    }
}
