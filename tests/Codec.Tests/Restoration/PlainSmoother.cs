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
        Chroma = [(1, 0), (0, 1), (2, 0), (0, 2), (2, 2), (-2, 2), (4, 0), (0, 4)];

    private readonly int _width = tile.Samples.Width, _height = tile.Samples.Height;
    private readonly Dictionary<(int, int, int), int> _once = [], _textures = [];

    public int Restored(int p, int x, int y)
    {
        int c = Ramp(Ramp(Filtered(0, 0, p, x, y), p, x, y, 1, 0), p, x, y, 0, 1);
        int r = Painted(p, x, y) + Round(Math.Clamp(twice ? Filtered(c, 1, p, x, y) : c, -Most, Most) * filter[p][0]);
        for (int t = 0; t < 18 && Math.Min(x, y) >= 2 && x < _width - 2 && y < _height - 2; t++)
        {
            (int q, (int dx, int dy)) = ((p + t / 6) % 3, Luma[t % 6]);
            r = Add(r, Painted(q, x + dx, y + dy) + Painted(q, x - dx, y - dy) - 2 * Painted(q, x, y), filter[p][1 + t]);
        }

        return Math.Clamp(r, -Most, Most);
    }

    private static int Round(int product) => (product + 128) >> 8;

    private static int Add(int sum, int value, int weight) => Math.Clamp(sum + Round(value * weight), -32768, 32767);

    private int Painted(int p, int x, int y) => tile.Samples.Row(p, Math.Clamp(y, 0, _height - 1))[Math.Clamp(x, 0, _width - 1)];

    private int Input(int pass, int p, int x, int y) => pass == 0 ? Painted(p, x, y)
        : _once.TryGetValue((p, x, y), out int known) ? known
        : _once[(p, x, y)] = Math.Clamp(Painted(p, x, y) + Math.Clamp(Filtered(0, 0, p, x, y), -Most, Most), -Most, Most);

    private int Unit(int x, int y) =>
        Math.Clamp(Fixed.Exp2(tile.Steps.LogStepAt(Math.Clamp(x, 0, _width - 1), Math.Clamp(y, 0, _height - 1))) >> 4, 32, Most);

    private int Texture(int pass, int left, int top)
    {
        if (_textures.TryGetValue((pass, left, top), out int known))
            return known;
        int Bend(int d, int x, int y) => Math.Abs(2 * Input(pass, 0, x, y)
            - Input(pass, 0, x + Luma[d].X, y + Luma[d].Y) - Input(pass, 0, x - Luma[d].X, y - Luma[d].Y));
        int Column(int d, int x, int y) => Math.Min(Enumerable.Range(y, 4).Sum(row => Bend(d, x, row)), 32767);
        int Sum(int d) => Enumerable.Range(left - 2, 8).Sum(x => Column(d, x, top - 2) + Column(d, x, top + 2));
        int u = Unit(left, top), level = (Fixed.Log2(Sum(0) + Sum(1) + 1) - Fixed.Log2(u)) >> 8;
        int Lean(int a, int b) => Math.Clamp((Fixed.Log2(Sum(a) + (u >> 3)) - Fixed.Log2(Sum(b) + (u >> 3)) + 640) >> 8, 0, 4);
        return _textures[(pass, left, top)] = level < 0 ? -1 : 25 * Math.Min(level, 6) + 5 * Lean(0, 1) + Lean(2, 3);
    }

    private int Filtered(int c, int pass, int p, int x, int y)
    {
        int texture = Texture(pass, x & -4, y & -4), v = Unit(x & -4, y & -4) >> Math.Min(p, 1), own = Input(pass, p, x, y);
        int weight = (175 * pass + texture) * 40 + (p == 0 ? 0 : 24);
        foreach ((int dx, int dy) in texture < 0 ? [] : p == 0 ? Luma : Chroma)
        {
            int a = Input(pass, p, x + dx, y + dy) - own, b = Input(pass, p, x - dx, y - dy) - own;
            foreach (int clip in (ReadOnlySpan<int>)[v >> 2, v + (v >> 2)])
                c = Add(c, Math.Clamp(a, -clip, clip) + Math.Clamp(b, -clip, clip), set.Filters.Span[weight++]);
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
