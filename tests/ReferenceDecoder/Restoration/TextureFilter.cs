namespace OmegaK.Reference;

/// <summary>format-restoration.md, "The texture filter".</summary>
internal sealed class TextureFilter(long[][] filter, PlaneReader painted, Func<int, int, long> unit)
{
    private static readonly (int Dx, int Dy)[] Directions = [(1, 0), (0, 1), (1, 1), (-1, 1)];

    private static readonly (int[] Across, int[] Down)
        Luma = ([1, 0, 1, -1, 2, 0, 2, -2, 1, -1, 3, 0], [0, 1, 1, 1, 0, 2, 1, 1, 2, 2, 0, 3]),
        Chroma = ([1, 0, 2, 0, 2, -2, 4, 0], [0, 1, 0, 2, 2, 2, 0, 4]);

    private readonly Dictionary<(int, int), long?> textures = [];

    /// <summary>A sample's correction after the filter, whose terms are the first.</summary>
    public long Correction(int p, int x, int y)
    {
        (int x0, int y0) = (4 * (x >> 2), 4 * (y >> 2));
        long u = unit(x0, y0);
        if (!textures.TryGetValue((x0, y0), out long? texture))
            textures[(x0, y0)] = texture = Texture(x0, y0, u);
        if (texture is null)
            return 0;

        long v = p == 0 ? u : u >> 1;
        long small = v >> 2;
        long large = v + small;
        ReadOnlySpan<long> w = filter[texture.Value].AsSpan(p == 0 ? 0 : 24);
        (int[] across, int[] down) = p == 0 ? Luma : Chroma;
        (long own, long c) = (painted(p, x, y), 0);
        for (int t = 0; t < across.Length; t++)
        {
            long a = painted(p, x + across[t], y + down[t]) - own;
            long b = painted(p, x - across[t], y - down[t]) - own;
            c = Smoothing.Add(c, Clamp(a, -small, small) + Clamp(b, -small, small), w[2 * t]);
            c = Smoothing.Add(c, UpTo(20476, Clamp(a, -large, large) + Clamp(b, -large, large)), w[2 * t + 1]);
        }
        return c;
    }

    /// <summary>Null if the spot's level is below 0.</summary>
    private long? Texture(int x0, int y0, long u)
    {
        long[] sum = Table(4, d => Under2To(19, Sum(x0 - 2, x0 + 5, x => Column(d, x, y0 - 2) + Column(d, x, y0 + 2))));
        long level = (Log256(UpTo(1 << 20, sum[0] + sum[1] + 1)) - Log256(u)) >> 8;
        long Lean(long a, long b) => Clamp((Log256(a + (u >> 3)) - Log256(b + (u >> 3)) + 640) >> 8, 0, 4);
        return level < 0 ? null : 25 * Min(level, 6) + 5 * Lean(sum[0], sum[1]) + Lean(sum[2], sum[3]);
    }

    private long Column(int d, int x, int y) => Min(Sum(0, 3, j => Bend(d, x, y + j)), 32767);

    private long Bend(int d, int x, int y)
    {
        (int dx, int dy) = Directions[d];
        return UpTo(32764, Abs(2 * painted(0, x, y) - painted(0, x + dx, y + dy) - painted(0, x - dx, y - dy)));
    }
}
