namespace OmegaK.Reference;

/// <summary>A sample of a plane, at any place inside the picture or out.</summary>
internal delegate long PlaneReader(int p, int x, int y);

/// <summary>format-restoration.md, "Version 2": the order of a correction's terms, and "The tile's filter".</summary>
internal sealed class Smoothing : IRestoration
{
    private static readonly int[] Across = [1, 0, 1, -1, 2, 0];
    private static readonly int[] Down = [0, 1, 1, 1, 0, 2];

    private readonly LossyHeader header;
    private readonly Canvas painted;
    private readonly TextureFilter textures;
    private readonly Seams seams;
    private readonly Matching? matching;
    private readonly Dictionary<(int, int, int), long> afterStep1 = [];

    public Smoothing(LossyHeader header, Canvas painted)
    {
        (this.header, this.painted) = (header, painted);
        SmoothingSet set = header.Dictionary.Sets[header.LumaTilt == 0 ? 0 : 1];
        textures = new TextureFilter(set.Filter, P, Unit);
        seams = new Seams(set.Ramp, painted, Unit);
        matching = header.SmoothsTwice ? new Matching(set.Pull, painted, header.Planes, Once, Unit) : null;
    }

    /// <summary>The specification's add: a correction, with one more term.</summary>
    public static long Add(long c, long value, long weight) => Sat(c + RoundShift(UpTo(32767, value) * weight, 8));

    public long Restored(int p, int x, int y, Area tile, Filter filter)
    {
        long c = seams.AddRamps(AfterStep1(p, x, y), p, x, y);
        if (matching is not null)
            c = matching.AddPulls(c, p, x, y);

        long r = UpTo(24541, P(p, x, y) + RoundShift(Clamp(c, -8191, 8191) * filter.Strength, 8));
        bool hasTaps = x >= tile.X + 2 && x < tile.Right - 2 && y >= tile.Y + 2 && y < tile.Bottom - 2;
        for (int t = 0; hasTaps && t < 18; t++)
        {
            (int q, int k) = ((p + t / 6) % 3, t % 6);
            long pair = P(q, x + Across[k], y + Down[k]) + P(q, x - Across[k], y - Down[k]) - 2 * P(q, x, y);
            r = Add(r, UpTo(32764, pair), filter.Tap[t]);
        }
        return Clamp(r, -8191, 8191);
    }

    private long P(int p, int x, int y) => UpTo(8191, painted.Nearest(p, x, y));

    private long Once(int p, int x, int y) => Clamp(P(p, x, y) + Clamp(AfterStep1(p, x, y), -8191, 8191), -8191, 8191);

    private long AfterStep1(int p, int x, int y) =>
        afterStep1.TryGetValue((p, x, y), out long c) ? c : afterStep1[(p, x, y)] = textures.Correction(p, x, y);

    private long Unit(int x, int y)
    {
        long notch = painted.NotchAt(Clamp(x, 0, painted.Width - 1), Clamp(y, 0, painted.Height - 1));
        return Clamp(Exp256(Clamp(header.FileLogStep + 64 * notch, 1792, 4864)) >> 4, 32, 8191);
    }
}
