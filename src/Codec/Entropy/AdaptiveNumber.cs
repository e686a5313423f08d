using System.Numerics;

namespace OmegaK.Codec.Entropy;

/// <summary>
/// Side information of any size: the number's length in adaptive unary, then its digits, the first one adaptive.
/// </summary>
internal sealed class AdaptiveNumber
{
    private const int MaxDigits = 24;

    private readonly AdaptiveBit[] _longer = new AdaptiveBit[MaxDigits];
    private readonly AdaptiveBit[] _firstDigit = new AdaptiveBit[MaxDigits];

    /// <summary>Codes a number from 0 to 2^25 − 2.</summary>
    public int Code<TCoder>(ref TCoder coder, int value) where TCoder : struct, ISymbolCoder
    {
        int digits = 0, wanted = BitOperations.Log2((uint)value + 1), number = 1;
        while (digits < MaxDigits && _longer[digits].Code(ref coder, digits < wanted))
            digits++;
        for (int place = digits - 1; place >= 0; place--)
        {
            int digit = ((value + 1) >> place) & 1;
            digit = place < digits - 1 ? coder.Bits(1, digit) : _firstDigit[place].Code(ref coder, digit == 1) ? 1 : 0;
            number = 2 * number + digit;
        }

        return number - 1;
    }

    public int CodeSigned<TCoder>(ref TCoder coder, int value) where TCoder : struct, ISymbolCoder
    {
        int size = Code(ref coder, Math.Abs(value));
        return size != 0 && coder.Bits(1, value < 0 ? 1 : 0) == 1 ? -size : size;
    }
}
