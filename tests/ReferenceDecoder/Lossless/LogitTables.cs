namespace OmegaK.Reference;

/// <summary>format-lossless.md, "A new sample", steps 3 and 4: one channel's tables, and the symbol that they give.</summary>
internal sealed class LogitTables
{
    private readonly Dictionary<(int Table, long, long, long), long[]> rows = [];
    private readonly Dictionary<int, long[]> t6 = [];
    private long samplesSoFar;

    /// <summary>A bin holds 2^k values.</summary>
    public static int K(int level) => Max(level - 18, 0) >> 2;

    public ArraySegment<long> T0(int level, long frac) =>
        rows.GetValueOrDefault((0, level, frac, 0)) ?? (rows[(0, level, frac, 0)] = Table(16, s => StartOfT0(level, frac, s)));

    /// <summary>A row of one of T1 to T5.</summary>
    public ArraySegment<long> T(int table, long i, long j, long k = 0) =>
        rows.GetValueOrDefault((table, i, j, k)) ?? (rows[(table, i, j, k)] = new long[16]);

    public ArraySegment<long> T6(int k, long centre) =>
        new(t6.GetValueOrDefault(k) ?? (t6[k] = new long[271]), (int)((centre + 1) % 256), 16);

    public int ReadSymbol(RangeCoder coder, ArraySegment<long>[] seven)
    {
        long[] logit = new long[16];
        foreach (ArraySegment<long> row in seven)
        {
            for (int j = 0; j < 16; j++)
                logit[j] = Wrap(logit[j] + row[j]);
        }
        long largest = logit.Max();
        long[] w = Table(16, j => Weight(Clamp(Wrap(logit[j] - largest), -(1 << 20), 0)));
        long unit = 65520L * 32768 / w.Sum();
        long[] share = Table(16, j => ((w[j] * unit) >> 15) + 1);
        long bound = 0;
        int s = coder.Symbol(Table(16, j => j == 15 ? 65536 : bound += share[j]));

        long rate = 32 + 320 * 8192 / (8193 + 256 * (samplesSoFar / 256));
        samplesSoFar++;
        foreach (ArraySegment<long> row in seven)
        {
            for (int j = 0; j < 16; j++)
                row[j] = Wrap(row[j] + ((((j == s ? 65536 : 0) - share[j]) * rate + 2048) >> 12));
        }
        return s;
    }

    private static long Weight(long v) => (65536 + v - 65536 * (v >> 16)) >> (int)(1 - (v >> 16));

    private static long StartOfT0(int level, long frac, int s)
    {
        long d = 16 * (s - 7) - 2 * frac - 1;
        long sigma = (9 + 2 * (level % 4)) << (level / 4 - K(level));
        return (s is 0 or 15 ? L(256 + sigma) - L(256) : 0) - 9 * L(5 * sigma * sigma + 32 * d * d) / 2;
    }

    private static long L(long v) => (FloorLog2(v) - 1) * 65536 + ((v * 65536) >> FloorLog2(v));
}
