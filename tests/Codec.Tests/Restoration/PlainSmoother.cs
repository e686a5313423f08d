using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.Restoration;

namespace OmegaK.Codec.Tests.Restoration;

/// <summary>Version 2 of docs/format-restoration.md, one sample at a time, for a picture of one tile.</summary>
internal sealed class PlainSmoother(Tile tile, SmoothingWeights set, TileFilter filter, bool twice)
{
    private const int Most = 8191;

    private static readonly (int X, int Y)[]
        Luma = [(1, 0), (0, 1), (1, 1), (-1, 1), (2, 0), (0, 2), (2, 1), (-2, 1), (1, 2), (-1, 2), (3, 0), (0, 3)],
        Chroma = [(1, 0), (0, 1), (2, 0), (0, 2), (2, 2), (-2, 2), (4, 0), (0, 4)],
        Disc = [.. Enumerable.Range(0, 169).Select(i => (X: i % 13 - 6, Y: i / 13 - 6))
            .Where(to => Squared(to) is > 0 and <= 36 && (Squared(to) <= 5 || (to.X + to.Y) % 2 == 0))];

    private readonly int _width = tile.Samples.Width, _height = tile.Samples.Height;
    private readonly Dictionary<(int, int, int), int> _once = [];
    private readonly Dictionary<(int, int), int> _textures = [];
    private readonly Dictionary<(int, int), int[]> _gaps = [];

    public int Restored(int p, int x, int y)
    {
        int c = Ramp(Ramp(Filtered(p, x, y), p, x, y, 1, 0), p, x, y, 0, 1);
        int r = Painted(p, x, y) + Round(Math.Clamp(twice ? Pulled(c, p, x, y) : c, -Most, Most) * filter[p][0]);
        for (int t = 0; t < 18 && Math.Min(x, y) >= 2 && x < _width - 2 && y < _height - 2; t++)
        {
            (int q, (int dx, int dy)) = ((p + t / 6) % 3, Luma[t % 6]);
            r = Add(r, Painted(q, x + dx, y + dy) + Painted(q, x - dx, y - dy) - 2 * Painted(q, x, y), filter[p][1 + t]);
        }

        return Math.Clamp(r, -Most, Most);
    }

    private static int Squared((int X, int Y) to) => to.X * to.X + to.Y * to.Y;

    private static int Round(int product) => (product + 128) >> 8;

    private static int Add(int sum, int value, int weight) => Math.Clamp(sum + Round(value * weight), -32768, 32767);

    private int Painted(int p, int x, int y) => tile.Samples.Row(p, Math.Clamp(y, 0, _height - 1))[Math.Clamp(x, 0, _width - 1)];

    private int Once(int p, int x, int y) => _once.TryGetValue((p, x, y), out int known) ? known
        : _once[(p, x, y)] = Math.Clamp(Painted(p, x, y) + Math.Clamp(Filtered(p, x, y), -Most, Most), -Most, Most);

    private int Unit(int x, int y) =>
        Math.Clamp(Fixed.Exp2(tile.Steps.LogStepAt(Math.Clamp(x, 0, _width - 1), Math.Clamp(y, 0, _height - 1))) >> 4, 32, Most);

    private int Texture(int left, int top)
    {
        if (_textures.TryGetValue((left, top), out int known))
            return known;
        int Bend(int d, int x, int y) => Math.Abs(2 * Painted(0, x, y)
            - Painted(0, x + Luma[d].X, y + Luma[d].Y) - Painted(0, x - Luma[d].X, y - Luma[d].Y));
        int Column(int d, int x, int y) => Math.Min(Enumerable.Range(y, 4).Sum(row => Bend(d, x, row)), 32767);
        int Sum(int d) => Enumerable.Range(left - 2, 8).Sum(x => Column(d, x, top - 2) + Column(d, x, top + 2));
        int u = Unit(left, top), level = (Fixed.Log2(Sum(0) + Sum(1) + 1) - Fixed.Log2(u)) >> 8;
        int Lean(int a, int b) => Math.Clamp((Fixed.Log2(Sum(a) + (u >> 3)) - Fixed.Log2(Sum(b) + (u >> 3)) + 640) >> 8, 0, 4);
        return _textures[(left, top)] = level < 0 ? -1 : 25 * Math.Min(level, 6) + 5 * Lean(0, 1) + Lean(2, 3);
    }

    private int Filtered(int p, int x, int y)
    {
        int texture = Texture(x & -4, y & -4), v = Unit(x & -4, y & -4) >> Math.Min(p, 1), own = Painted(p, x, y);
        int c = 0, weight = texture * 40 + (p == 0 ? 0 : 24);
        foreach ((int dx, int dy) in texture < 0 ? [] : p == 0 ? Luma : Chroma)
        {
            int a = Painted(p, x + dx, y + dy) - own, b = Painted(p, x - dx, y - dy) - own;
            foreach (int clip in (ReadOnlySpan<int>)[v >> 2, v + (v >> 2)])
                c = Add(c, Math.Clamp(a, -clip, clip) + Math.Clamp(b, -clip, clip), set.Filters.Span[weight++]);
        }

        return c;
    }

    private int Pulled(int c, int p, int x, int y)
    {
        int Gap((int X, int Y) to) => Math.Min(32767, Enumerable.Range(0, 9).Select(i => (X: x + i % 3 - 1, Y: y + i / 3 - 1))
            .Sum(at => Math.Abs(Once(0, at.X + to.X, at.Y + to.Y) - Once(0, at.X, at.Y)))) >> 4;
        int[] gaps = _gaps.TryGetValue((x, y), out int[] known) ? known : _gaps[(x, y)] = Array.ConvertAll(Disc, Gap);
        for (int measure = 0; measure < 2; measure++)
        {
            int limit = (3 + 6 * measure) * Unit(x, y) >> 5, total = 256, sum = 0;
            for (int i = 0; i < Disc.Length; i++)
            {
                int near = measure == 1 && Squared(Disc[i]) > 5 ? 0 : Math.Max(limit - gaps[i], 0) * (32767 / limit);
                int weight = (near * near + 16384) >> 22;
                total += weight;
                sum += weight == 0 ? 0 : weight * (Once(p, x + Disc[i].X, y + Disc[i].Y) - Once(p, x, y));
            }

            c = Add(c, 2 * sum / total, set.Pulls.Span[16 * Math.Min(p, 1) + 8 * measure + int.Log2(total / 256)]);
        }

        return c;
    }

    /// <summary>Adds the ramp of the nearer of the block's two sides in one direction.</summary>
    private int Ramp(int c, int p, int x, int y, int dx, int dy)
    {
        int scale = tile.CellAt(x, y).Scale, side = 8 << scale, length = scale == 1 ? 8 : 16;
        int place = dx * x + dy * y, start = place & -side, far = 2 * (place - start) / side, o = 2 * far - 1;
        int i = place - start - far * (side - length), toEdge = start + far * (side - 1) - place;
        if (scale == 0 || i < 0 || i >= length || (far == 0 ? start == 0 : start + side >= dx * _width + dy * _height))
            return c;
        int At(int outward) => Painted(p, x + dx * (toEdge + o * outward), y + dy * (toEdge + o * outward));
        int inner = At(1) - At(0), jump = inner + (inner >> 1) - ((At(2) - At(-1)) >> 1);
        int u = Unit(x + dx * toEdge, y + dy * toEdge);
        int Tent(int peak) => Math.Sign(jump) * (Math.Min(Math.Abs(jump), peak) - (Math.Min(Math.Abs(jump), 4 * peak) >> 2));
        ReadOnlySpan<sbyte> ramp = set.Ramps.Span[(32 * (6 * Math.Min(p, 1) + 2 * (scale - 1) + far))..];
        return Add(Add(c, Tent(u >> 5), ramp[i]), Tent((u >> 3) + (u >> 5)), ramp[16 + i]);
    }
}
