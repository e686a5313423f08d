namespace OmegaK.Reference;

/// <summary>format-restoration.md, "Seams".</summary>
internal sealed class Seams(long[][][] ramp, Canvas painted, Func<int, int, long> unit)
{
    /// <summary>The correction c of a sample, with the ramps of the seams that reach it added.</summary>
    public long AddRamps(long c, int p, int x, int y)
    {
        int scale = painted.CellAt(x, y).Scale;
        if (scale == 0)
            return c;
        c = AddRamp(c, p, scale, x, painted.Width, along => (along, y));
        return AddRamp(c, p, scale, y, painted.Height, along => (x, along));
    }

    /// <summary>For the sample at a position in a row or column that ends at end.</summary>
    private long AddRamp(long c, int p, int scale, int position, int end, Func<int, (int X, int Y)> place)
    {
        (int side, int length) = (8 << scale, scale == 1 ? 8 : 16);
        int start = position - position % side;
        int far = One(position - start >= side / 2);
        (bool isSeam, int edge, int o, int first) =
            far == 0 ? (start > 0, start, -1, start) : (start + side < end, start + side - 1, 1, start + side - length);
        int i = position - first;
        if (!isSeam || i < 0 || i >= length)
            return c;

        long P(int along) => painted.Nearest(p, place(along).X, place(along).Y);
        long inner = P(edge + o) - P(edge);
        long outer = P(edge + 2 * o) - P(edge - o);
        long jump = UpTo(32764, inner + (inner >> 1) - (outer >> 1));
        long Tent(long peak) => Sign(jump) * (Min(Abs(jump), peak) - (Min(Abs(jump), UpTo(5112, 4 * peak)) >> 2));

        long u = unit(place(edge).X, place(edge).Y);
        int kind = 6 * Min(p, 1) + 2 * (scale - 1) + far;
        c = Smoothing.Add(c, Tent(u >> 5), ramp[kind][0][i]);
        return Smoothing.Add(c, Tent((u >> 3) + (u >> 5)), ramp[kind][1][i]);
    }
}
