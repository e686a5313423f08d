namespace OmegaK.Codec.Entropy;

/// <summary>The scale of the range coder's probabilities.</summary>
internal static class Probability
{
    public const int Bits = 16;
    public const int One = 1 << Bits;

    /// <summary>A logit is the base-2 logarithm of the odds of a one, with this many bits of fraction.</summary>
    public const int LogitBits = 16;

    public const int MaxLogit = 12 << LogitBits;

    /// <summary>The share that a zero has at a logit. Between powers of two, the odds are a straight line.</summary>
    public static int ZeroShareOf(int logit)
    {
        const int Unit = 1 << LogitBits;
        const long Even = (long)Unit << (MaxLogit >> LogitBits);
        logit = Math.Clamp(logit, -MaxLogit, MaxLogit) + MaxLogit;
        long odds = (long)(Unit + (logit & (Unit - 1))) << (logit >> LogitBits);
        return (int)(Even * One / (Even + odds));
    }
}
