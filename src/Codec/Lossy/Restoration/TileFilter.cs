using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Lossy.Restoration;

/// <summary>
/// A tile's own part in restoration: for each plane, the strength of the network's correction, and a symmetric 5×5 filter.
/// </summary>
internal sealed class TileFilter
{
    public const int Bits = 8;

    /// <summary>The strength, then a weight for each pair of opposite neighbours.</summary>
    public const int WeightCount = 13;

    public const int MaxWeight = 1023;

    /// <summary>The strength is coded in 16ths.</summary>
    public const int StrengthUnit = 1 << (Bits - 4);

    private const int FullStrength = 1 << Bits;

    private readonly int[] _weights = new int[Planes.Count * WeightCount];

    /// <summary>The network's correction as it is, and no filter.</summary>
    public TileFilter()
    {
        for (int plane = 0; plane < Planes.Count; plane++)
            this[plane][0] = FullStrength;
    }

    /// <summary>One neighbour of each pair, nearest first.</summary>
    public static ReadOnlySpan<sbyte> Across => [1, 0, 1, -1, 2, 0, 2, -2, 1, -1, 2, -2];

    public static ReadOnlySpan<sbyte> Down => [0, 1, 1, 1, 0, 2, 1, 1, 2, 2, 2, 2];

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
