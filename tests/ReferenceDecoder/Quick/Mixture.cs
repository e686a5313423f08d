namespace OmegaK.Reference;

/// <summary>format-quick.md, "Sizes" and "Learning", in a mixed chunk: one sample's rows, and their shares.</summary>
internal sealed class Mixture
{
    private readonly ArraySegment<long>[] rows;
    private readonly long[] share;

    public Mixture(ArraySegment<long>[] r)
    {
        rows = r;
        long[] logit = Table(16, s =>
            Plus(Plus(Plus(r[0][s], r[1][s]), Plus(r[2][s], r[3][s])), Plus(Plus(r[4][s], r[5][s]), r[6][s])));
        long largest = logit.Max();
        long[] w = Table(16, s => Weight(largest - logit[s]));
        long unit = UpTo(32744, 32743 * 32768 / w.Sum());
        share = Table(16, s => Scale(w[s], unit));
        Sizes = Table(16, s => share[s] + 1);
        Under2To(15, Sizes.Sum());
    }

    public long[] Sizes { get; }

    /// <summary>The start of a row of T0, from that of a serial chunk's.</summary>
    public static long[] Narrow(long[] t) => Table(16, s => Max(t[s] - t.Max(), -(1 << 20)) >> 6);

    public void Learn(int s, long fronts)
    {
        long rate = 4096 + 12288 * 512 / (512 + fronts);
        for (int j = 0; j < 16; j++)
        {
            long change = FitsI16(Scale(FitsI16((j == s ? share.Sum() : 0) - share[j]), rate) + 159 * fronts % 256) >> 8;
            foreach (ArraySegment<long> row in rows)
                row[j] = Plus(row[j], change);
        }
    }

    private static long Plus(long a, long b) => Sat(a + b);

    private static long Scale(long a, long b) => (a * b + 16384) >> 15;

    private static long Weight(long gap) => gap >= 15360 ? 0 : Scale(32767 - 16 * (gap % 1024), 32768 >> (int)(gap / 1024));
}
