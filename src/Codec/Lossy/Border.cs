using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy;

/// <summary>
/// The decoded samples above and left of a square, at the resolution of an 8×8 block, less each plane's mean.
/// The border also sets the square's pose: it is transposed so that its busier side comes first, and negated so that this
/// side falls. One flat then serves all four poses, and learns from all four.
/// </summary>
internal sealed class Border
{
    /// <summary>The values along one side. Each line starts one value before the square's corner.</summary>
    public const int SideLength = 52;

    public const int Length = 2 * SideLength;

    /// <summary>A chroma line's values, each as long as two of luma.</summary>
    public const int ChromaLength = 7;

    /// <summary>Where in a side the orange line starts. The purple one follows it.</summary>
    public const int ChromaStart = SideLength - 2 * ChromaLength;

    private readonly short[] _values = new short[Length], _raw = new short[Length], _meanOfEach = new short[SideLength];
    private readonly int[] _means = new int[Planes.Count];

    /// <summary>Where in a side the three luma lines start, from the nearest to the farthest, and where they end.</summary>
    public static ReadOnlySpan<byte> LumaStarts => [0, 17, 29, ChromaStart];

    /// <summary>The first side, then the second.</summary>
    public ReadOnlySpan<short> Values => _values;

    public ReadOnlySpan<int> Means => _means;

    /// <summary>Whether the first side is the left one.</summary>
    public bool Transposed { get; private set; }

    public int Sign { get; private set; } = 1;

    /// <summary>
    /// How many decoded samples lie along the top, from the square's corner on. At the tile's edge there are none.
    /// </summary>
    public int TopReach { get; private set; }

    public int LeftReach { get; private set; }

    /// <summary>The luma beside one value of a side's chroma lines.</summary>
    public static int LumaBeside(ReadOnlySpan<short> side, int index) =>
        (side[Math.Max(2 * index - 1, 0)] + side[2 * index]) >> 1;

    public void Read(Tile tile, Square square)
    {
        (int x, int y, int side) = (square.X, square.Y, square.Side);
        TopReach = y == 0 ? 0 : Math.Min(square.Follows(x + side, y - 1) ? 2 * side : side, tile.Width - x);
        LeftReach = x == 0 ? 0 : Math.Min(square.Follows(x - 1, y + side) ? 2 * side : side, tile.Height - y);
        Span<short> top = _raw.AsSpan(0, SideLength), left = _raw.AsSpan(SideLength);
        int stride = tile.Samples.Stride, origin = y * stride + x;
        if (y > 0)
            ReadSide(tile.Samples, origin, stride, new Walk(1, x > 0 ? -side : 0, TopReach - 1), square.Scale, top);
        if (x > 0)
            ReadSide(tile.Samples, origin, 1, new Walk(stride, y > 0 ? -side : 0, LeftReach - 1), square.Scale, left);
        for (int plane = 0; plane < Planes.Count; plane++)
        {
            Range part = plane == 0
                ? ..ChromaStart
                : (ChromaStart + (plane - 1) * ChromaLength)..(ChromaStart + plane * ChromaLength);
            if (y == 0)
                top[part].Fill(x == 0 ? (short)0 : left[part][0]);
            if (x == 0)
                left[part].Fill(top[part][0]);
            _means[plane] = Mean(top[part], left[part], plane == 0 ? 3 : 2);
            _meanOfEach.AsSpan(part).Fill((short)_means[plane]);
        }

        Transposed = BorderKernel.Variation(left) > BorderKernel.Variation(top);
        ReadOnlySpan<short> first = Transposed ? left : top;
        Sign = first[1] + first[2] + first[3] + first[4] >= first[5] + first[6] + first[7] + first[8] ? 1 : -1;
        BorderKernel.Centre(first, _meanOfEach, Sign, _values);
        BorderKernel.Centre(Transposed ? top : left, _meanOfEach, Sign, _values.AsSpan(SideLength));
    }

    private static void ReadSide(Planes planes, int origin, int outward, Walk walk, int scale, Span<short> side)
    {
        for (int line = 0; line < 3; line++)
        {
            int depth = 1 + (line << scale), nearer = line == 0 ? 1 : depth - (1 << scale >> 1);
            Span<short> values = side[LumaStarts[line]..LumaStarts[line + 1]];
            BorderKernel.ReadLine(planes[0], origin - depth * outward, origin - nearer * outward, walk, scale, values);
        }

        for (int plane = 1; plane < Planes.Count; plane++)
        {
            Span<short> values = side.Slice(ChromaStart + (plane - 1) * ChromaLength, ChromaLength);
            BorderKernel.ReadLine(planes[plane], origin - outward, origin - outward, walk, scale + 1, values);
        }
    }

    /// <summary>The mean of the 2^countBits values of each side that touch the square.</summary>
    private static int Mean(ReadOnlySpan<short> top, ReadOnlySpan<short> left, int countBits)
    {
        int sum = 0;
        for (int i = 1; i <= 1 << countBits; i++)
            sum += top[i] + left[i];
        return (int)Fixed.RoundShift(sum, countBits + 1);
    }
}
