using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Lossless;

/// <summary>A bit's probability from a sum of learned base-2 logits, one for each context that applies.</summary>
internal sealed class LogisticBit(int contexts)
{
    private const int RateShift = 4;

    private readonly int[] _logits = new int[contexts];

    /// <summary>The share of <see cref="Probability.One"/> that a zero has.</summary>
    public int ZeroShare(ReadOnlySpan<int> active)
    {
        int logit = 0;
        foreach (int context in active)
            logit += _logits[context];
        return Probability.ZeroShareOf(logit);
    }

    public void Learn(ReadOnlySpan<int> active, int zeroShare, bool bit)
    {
        int step = (zeroShare - (bit ? 0 : Probability.One)) >> RateShift;
        foreach (int context in active)
            _logits[context] += step;
    }
}
