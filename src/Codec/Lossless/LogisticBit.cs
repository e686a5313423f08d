using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Lossless;

/// <summary>A bit's probability from a sum of learned base-2 logits, one for each context that applies.</summary>
internal sealed class LogisticBit(int contexts)
{
    private const int FractionBits = 16;
    private const int One = 1 << FractionBits;
    private const int MaxLogit = 12 * One;
    private const int RateShift = 4;

    private readonly int[] _logits = new int[contexts];

    /// <summary>The share of <see cref="Probability.One"/> that a zero has.</summary>
    public int ZeroShare(ReadOnlySpan<int> active)
    {
        int logit = 0;
        foreach (int context in active)
            logit += _logits[context];
        return ZeroShareOf(logit);
    }

    /// <summary>The share that a zero has at a logit with sixteen bits of fraction.</summary>
    public static int ZeroShareOf(int logit)
    {
        logit = Math.Clamp(logit, -MaxLogit, MaxLogit) + MaxLogit;
        long odds = (long)(One + (logit & (One - 1))) << (logit >> FractionBits), even = (long)One << (MaxLogit >> FractionBits);
        return (int)(even * Probability.One / (even + odds));
    }

    public void Learn(ReadOnlySpan<int> active, int zeroShare, bool bit)
    {
        int step = (zeroShare - (bit ? 0 : Probability.One)) >> RateShift;
        foreach (int context in active)
            _logits[context] += step;
    }
}
