namespace OmegaK.Reference;

/// <summary>format-lossless.md, "Seen tables".</summary>
internal sealed class SeenTable
{
    private readonly int m;
    private readonly (ulong Check, long Value, int Streak)[] entries;

    public SeenTable(Neighbours tile)
    {
        m = Min(FloorLog2(tile.Width * tile.Height) + 2, 18);
        entries = new (ulong, long, int)[1 << m];
    }

    public static ulong Mix(ulong h, params ReadOnlySpan<ulong> values)
    {
        foreach (ulong v in values)
            h = unchecked((ulong.RotateLeft(h, 23) + v + 1) * 0x9E3779B97F4A7C15);
        return h;
    }

    public (long Value, int Streak) Find(ulong h)
    {
        (ulong check, long value, int streak) = entries[h >> (64 - m)];
        return check == Check(h) ? (value, streak) : (0, -1);
    }

    public void Store(ulong h, long value, int streak) => entries[h >> (64 - m)] = (Check(h), value, Min(streak, 3));

    private static ulong Check(ulong h) => ((h >> 28) % 65536) | 1;
}
