namespace OmegaK.Reference;

internal readonly record struct Tap(int Dx, int Dy, int Channel);

/// <summary>format-lossless.md, "Neighbours": the samples and errors of the coded channels, inside the tile and out.</summary>
internal sealed record Neighbours(int Width, int Height, int Channels, int Bits)
{
    public long[,,] Samples { get; } = new long[Width, Height, Channels];

    public long[,,] Errors { get; } = new long[Width, Height, Channels];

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

    private long Look(long[,,] numbers, int x, int y, int c, int y0, long outsideFirstRow)
    {
        if (x >= 0 && x < Width && y >= 0)
            return numbers[x, y, c];
        if (y0 == 0)
            return outsideFirstRow;
        if (y < 0)
            return numbers[Clamp(x, 0, Width - 1), 0, c];
        return x < 0 ? numbers[0, Max(y - 1, 0), c] : numbers[Width - 1, y, c];
    }
}
