namespace OmegaK.Reference;

/// <summary>format-samples.md, "The curve".</summary>
internal sealed class Curve
{
    private readonly List<long> c = [0];
    private readonly List<long> s = [0];

    public Curve(ByteReader reader)
    {
        for (int level = 0; level < 255;)
        {
            (int run, int rise) = (reader.U8(), reader.Varint());
            level += run;
            c.Add(257 * level);
            s.Add(s[^1] + rise);
            RefuseIf(run == 0 || rise == 0 || level > 255 || s[^1] > 65535, "The curve does not rise, or goes too far.");
        }
    }

    public long SampleOf(long coded, int depth) => depth == 16 ? Along(coded, c, s) : (Along(coded, c, s) + 128) / 257;

    public long CodedValueOf(long sample, int depth) => Along(depth == 16 ? sample : 257 * sample, s, c);

    private static long Along(long x, List<long> from, List<long> to)
    {
        if (x >= from[^1])
            return to[^1];
        int i = from.FindLastIndex(start => start <= x);
        long d = from[i + 1] - from[i];
        return to[i] + ((x - from[i]) * (to[i + 1] - to[i]) + d / 2) / d;
    }
}
