using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Lossless;

/// <summary>Codes what a symbol leaves open: how far beyond an outer bin its sample is, and its place in a wide bin.</summary>
internal sealed class BinRemainder(int symbols, int bitDepth)
{
    private readonly AdaptiveNumber?[] _tails = new AdaptiveNumber[SpreadLevel.Count];
    private readonly AdaptiveBit[] _upperHalf = new AdaptiveBit[symbols * 4];

    public static OmkException OutOfRange() => new("the coded data is damaged: a sample is out of range");

    /// <param name="bin">The symbol's bin, which holds two to the power of <paramref name="binBits"/> values.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Code<TCoder>(ref TCoder coder, int value, int symbol, int bin, int binBits, int level)
        where TCoder : struct, ISymbolCoder
    {
        if (symbol == 0 || symbol == symbols - 1)
        {
            int beyond = (_tails[level] ??= new()).Code(ref coder, Math.Abs((value >> binBits) - bin));

            // Any further is out of range too, and might overflow.
            beyond = Math.Min(beyond, (1 << bitDepth >> binBits) + symbols);
            bin += symbol == 0 ? -beyond : beyond;
        }

        if (binBits == 0)
            return bin;
        int rest = binBits - 1;
        bin = 2 * bin + (_upperHalf[symbol * 4 + (level & 3)].Code(ref coder, ((value >> rest) & 1) != 0) ? 1 : 0);
        return rest == 0 ? bin : (bin << rest) + coder.Bits(rest, value & ((1 << rest) - 1));
    }
}
