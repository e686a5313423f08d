namespace OmegaK.Reference;

/// <summary>format-lossy.md, "The filter": one plane's.</summary>
internal sealed record Filter(long Strength, long[] Tap)
{
    public static Filter[] ReadThree(RangeCoder coder)
    {
        var strengths = new AdaptiveNumber();
        var taps = new AdaptiveNumber();
        return Table(3, _ =>
        {
            long strength = 256 + 16 * strengths.ReadSigned(coder);
            long[] tap = coder.Bits(1) == 1 ? Table(12, _ => taps.ReadSigned(coder)) : new long[12];
            RefuseIf(Max(Abs(strength), tap.Max(Abs)) > 1023, "A filter's strength or tap is too large.");
            return new Filter(strength, tap);
        });
    }
}
