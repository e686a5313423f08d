namespace OmegaK.Reference;

internal readonly record struct Tap(int Dx, int Dy, int Channel);

/// <summary>format-lossless.md, "Neighbours": the samples and errors of the coded channels, inside the tile and out.</summary>
internal class Neighbours(int width, int height, int channels, int bits)
{
    public int Width => width;

    public int Height => height;

    public int Channels => channels;

    public int Bits => bits;

    /// <summary>The bits of fraction in an error.</summary>
    public int F => Min(4, 16 - bits);

    public long[,,] Samples { get; } = new long[width, height, channels];

    public long[,,] Errors { get; } = new long[width, height, channels];

    public IEnumerable<(int X, int Y)> Pixels() =>
        from y in Enumerable.Range(0, Height) from x in Enumerable.Range(0, Width) select (x, y);

    /// <summary>The sample that the pixel (x, y) sees at a tap.</summary>
    public long S(int x, int y, Tap tap) => Look(Samples, x + tap.Dx, y + tap.Dy, tap.Channel, y, 1 << (Bits - 1));

    /// <summary>The error that the pixel (x, y) sees at a tap.</summary>
    public long E(int x, int y, Tap tap) => Look(Errors, x + tap.Dx, y + tap.Dy, tap.Channel, y, 0);

    public Tap[] Taps(int n, int c)
    {
        (int leftInRow, int leftAbove, int rightAbove) = Channels switch
        {
            1 => (-4, -4, 4),
            2 => (-4, -4, 3),
            3 => (-4, -2, 2),
            _ => (-3, -2, 1),
        };
        var neighbours =
            from dy in Enumerable.Range(-3, 4)
            from dx in Enumerable.Range(-4, 9)
            where dy == 0 ? dx >= leftInRow && dx <= -1 : dx >= leftAbove && dx <= rightAbove
            orderby dx * dx + dy * dy, -dy, dx
            select (dx, dy);
        return
        [
            .. neighbours.Take(n).SelectMany(at => Table(Channels, j => new Tap(at.dx, at.dy, j))),
            .. Table(c, j => new Tap(0, 0, j)),
        ];
    }

    /// <summary>The pixel that stands in for a place outside the tile, seen from row y0, or null if none does.</summary>
    protected virtual (int X, int Y)? StandIn(int x, int y, int c, int y0)
    {
        if (y0 == 0)
            return null;
        if (y < 0)
            return (Clamp(x, 0, Width - 1), 0);
        return x < 0 ? (0, Max(y - 1, 0)) : (Width - 1, y);
    }

    private long Look(long[,,] numbers, int x, int y, int c, int y0, long grey)
    {
        if (x >= 0 && x < Width && y >= 0)
            return numbers[x, y, c];
        return StandIn(x, y, c, y0) is { } at ? numbers[at.X, at.Y, c] : grey;
    }
}
