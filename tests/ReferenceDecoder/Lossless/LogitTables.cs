namespace OmegaK.Reference;

/// <summary>format-lossless.md, "A new sample", step 3: channel c's tables. A mixed chunk narrows the starts of T0.</summary>
internal sealed class LogitTables(Neighbours tile, int c, Func<long[], long[]> narrow)
{
    private readonly Dictionary<(int Table, long, long, long), long[]> rows = [];
    private readonly Dictionary<int, long[]> t6 = [];

    /// <summary>The seven rows of the sample at (x, y).</summary>
    public ArraySegment<long>[] Rows(int x, int y, Prediction at, int label, long miss)
    {
        long[] place = Array.ConvertAll(Guesses(x, y), g => Clamp((g >> at.K) - at.Centre + 3, 0, 7));
        return
        [
            T0(at),
            T(1, place[0], place[1], at.Octave),
            T(2, place[2], place[3], at.Octave),
            T(3, place[4], place[5], at.Octave),
            T(4, label, at.Octave),
            T(5, miss, at.Frac, at.Octave),
            new(t6.GetValueOrDefault(at.K) ?? (t6[at.K] = new long[271]), (int)((at.Centre + 1) % 256), 16),
        ];
    }

    private static long StartOfT0(Prediction at, int s)
    {
        long d = 16 * (s - 7) - 2 * at.Frac - 1;
        long sigma = (9 + 2 * (at.Level % 4)) << (at.Level / 4 - at.K);
        return (s is 0 or 15 ? L(256 + sigma) - L(256) : 0) - 9 * L(5 * sigma * sigma + 32 * d * d) / 2;
    }

    private static long L(long v) => (FloorLog2(v) - 1) * 65536 + ((v * 65536) >> FloorLog2(v));

    private long[] T0(Prediction at) =>
        rows.GetValueOrDefault((0, at.Level, at.Frac, 0))
        ?? (rows[(0, at.Level, at.Frac, 0)] = narrow(Table(16, s => StartOfT0(at, s))));

    /// <summary>A row of one of T1 to T5.</summary>
    private long[] T(int table, long i, long j, long k = 0) =>
        rows.GetValueOrDefault((table, i, j, k)) ?? (rows[(table, i, j, k)] = new long[16]);

    private long[] Guesses(int x, int y)
    {
        long S(int dx, int dy) => tile.S(x, y, new(dx, dy, c));
        long G(int dx, int dy, int j) => S(dx, dy) + tile.Samples[x, y, j] - tile.S(x, y, new(dx, dy, j));

        return c switch
        {
            0 => [S(-1, 0), S(0, -1), S(-1, -1), S(1, -1), S(-1, 0) + S(0, -1) - S(-1, -1), 2 * S(0, -1) - S(0, -2)],
            1 => [G(-1, 0, 0), G(0, -1, 0), G(-1, -1, 0), G(1, -1, 0), S(-1, 0), S(0, -1)],
            _ => [G(-1, 0, 0), G(0, -1, 0), G(-1, -1, 0), G(1, -1, 0), G(-1, 0, c - 1), G(0, -1, c - 1)],
        };
    }
}
