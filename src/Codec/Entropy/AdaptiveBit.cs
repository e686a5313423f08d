using System.Numerics;
using System.Runtime.CompilerServices;

namespace OmegaK.Codec.Entropy;

/// <summary>A bit's probability, learned quickly at first and then more slowly. The default starts at one half.</summary>
internal struct AdaptiveBit
{
    private const int ExtraBits = 8;
    private const int Half = Probability.One << (ExtraBits - 1);
    private const int SettledCount = 1022;

    // Keeps either value's cost under 12 bits.
    private const int MinShare = 16;

    private int _zeroShareOverHalf;
    private int _count;

    /// <summary>Starts from a known probability of zero, trusted as if it had been seen <paramref name="count"/> times.</summary>
    public AdaptiveBit(int zeroShare, int count)
    {
        _zeroShareOverHalf = (zeroShare << ExtraBits) - Half;
        _count = count;
    }

    public readonly int ZeroShare =>
        Math.Min(Math.Max((_zeroShareOverHalf + Half) >> ExtraBits, MinShare), Probability.One - MinShare);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Code<TCoder>(ref TCoder coder, bool bit) where TCoder : struct, ISymbolCoder
    {
        bit = coder.Bit(ZeroShare, bit);
        _zeroShareOverHalf += (Half - (-(bit ? 1 : 0) & (2 * Half)) - _zeroShareOverHalf) >> BitOperations.Log2((uint)_count + 2);
        _count += _count < SettledCount ? 1 : 0;
        return bit;
    }
}
