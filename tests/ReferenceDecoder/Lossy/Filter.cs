namespace OmegaK.Reference;

/// <summary>format-lossy.md, "The filter": one plane's.</summary>
internal sealed record Filter(long Strength, long[] Tap)
{
    public static Filter[] ReadThree(RangeCoder coder, int version)
    {
        var strengths = new AdaptiveNumber();
        var taps = new AdaptiveNumber();
        (int n, int leastStrength, int mostStrength, int mostTap) = version == 1 ? (12, -1023, 1023, 1023) : (18, 0, 511, 255);
        return Table(3, _ =>
        {
            long strength = 256 + 16 * strengths.ReadSigned(coder);
            long[] tap = coder.Bits(1) == 1 ? Table(n, _ => taps.ReadSigned(coder)) : new long[n];
            RefuseIf(strength < leastStrength || strength > mostStrength || tap.Max(Abs) > mostTap, "A filter is out of range.");
            return new Filter(strength, tap);
        });
    }
}
