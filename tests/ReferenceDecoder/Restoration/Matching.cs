namespace OmegaK.Reference;

/// <summary>format-restoration.md, "Matching".</summary>
internal sealed class Matching
{
    /// <summary>How far from its sample a neighbour's surroundings reach.</summary>
    private const int Margin = 7;

    private static readonly (int Dx, int Dy)[] Loose = Within(5);
    private static readonly (int Dx, int Dy)[] Strict = [.. Loose.Union(Within(36).Where(at => (at.Dx + at.Dy) % 2 == 0))];
    private static readonly ((int Dx, int Dy)[] Neighbours, int Share)[] Measures = [(Strict, 3), (Loose, 9)];

    private readonly long[][][] pull;
    private readonly Func<int, int, long> unit;

    /// <summary>Indexed by plane, and by x and y from the margin's corner.</summary>
    private readonly long[][][] once;

    public Matching(long[][][] pull, Canvas painted, int planes, PlaneReader once, Func<int, int, long> unit)
    {
        (this.pull, this.unit) = (pull, unit);
        this.once = Table(planes, p => Table(painted.Width + 2 * Margin, x =>
            Table(painted.Height + 2 * Margin, y => once(p, x - Margin, y - Margin))));
    }

    /// <summary>The correction c of a sample, with the pulls of both measures added.</summary>
    public long AddPulls(long c, int p, int x, int y)
    {
        foreach ((int measure, ((int Dx, int Dy)[] neighbours, int share)) in Measures.Index())
        {
            long limit = UpTo(2303, (share * unit(x, y)) >> 5);
            (long total, long sum) = (256, 0);
            foreach ((int dx, int dy) in neighbours)
            {
                long weight = Weight(x, y, dx, dy, limit);
                total = UpTo(18616, total + weight);
                sum = Under2To(29, sum + weight * (Once(p, x + dx, y + dy) - Once(p, x, y)));
            }
            c = Smoothing.Add(c, UpTo(32763, 2 * sum / total), pull[Min(p, 1)][measure][FloorLog2(total) - 8]);
        }
        return c;
    }

    private static (int Dx, int Dy)[] Within(int square) =>
        [.. new Area(-6, -6, 13, 13).Pixels().Where(at => at != (0, 0) && at.X * at.X + at.Y * at.Y <= square)];

    private long Weight(int x, int y, int dx, int dy, long limit)
    {
        long differences = 0;
        for (int i = -1; i <= 1; i++)
        {
            for (int j = -1; j <= 1; j++)
                differences += Abs(Once(0, x + dx + i, y + dy + j) - Once(0, x + i, y + j));
        }
        long gap = Min(differences, 32767) >> 4;
        long near = UpTo(32767, Max(limit - gap, 0) * (32767 / limit));
        return UpTo(255, (near * near + 16384) >> 22);
    }

    private long Once(int p, int x, int y) => once[p][x + Margin][y + Margin];
}
