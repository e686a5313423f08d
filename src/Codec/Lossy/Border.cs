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

    private readonly short[] _values = new short[Length];
    private readonly int[] _means = new int[Planes.Count];

    /// <summary>Where in a side the three luma lines start, from the nearest to the farthest, and where they end.</summary>
    public static ReadOnlySpan<byte> LumaStarts => [0, 17, 29, ChromaStart];

    /// <summary>The first side, then the second.</summary>
    public ReadOnlySpan<short> Values => _values;

    public ReadOnlySpan<int> Means => _means;

    /// <summary>Whether the first side is the left one.</summary>
    public bool Transposed { get; private set; }

    public int Sign { get; private set; }

    /// <summary>How many decoded samples lie along the top, from the square's corner on. At the tile's edge there are none.</summary>
    public int TopReach { get; private set; }

    public int LeftReach { get; private set; }

    /// <summary>The luma beside one value of a side's chroma lines.</summary>
    public static int LumaBeside(ReadOnlySpan<short> side, int index) => (side[Math.Max(2 * index - 1, 0)] + side[2 * index]) >> 1;

    public void Read(Tile tile, Square square)
    {
        (int x, int y, int side) = (square.X, square.Y, square.Side);
        TopReach = y == 0 ? 0 : Math.Min(square.Follows(x + side, y - 1) ? 2 * side : side, tile.Width - x);
        LeftReach = x == 0 ? 0 : Math.Min(square.Follows(x - 1, y + side) ? 2 * side : side, tile.Height - y);
        Span<short> top = _values.AsSpan(0, SideLength), left = _values.AsSpan(SideLength);
        int stride = tile.Samples.Stride, origin = y * stride + x;
        if (y > 0)
            ReadSide(tile.Samples, new Walk(origin, 1, stride, x > 0 ? -side : 0, TopReach - 1), square.Scale, top);
        if (x > 0)
            ReadSide(tile.Samples, new Walk(origin, stride, 1, y > 0 ? -side : 0, LeftReach - 1), square.Scale, left);
        for (int plane = 0; plane < Planes.Count; plane++)
        {
            Range part = plane == 0 ? ..ChromaStart : (ChromaStart + (plane - 1) * ChromaLength)..(ChromaStart + plane * ChromaLength);
            if (y == 0)
                top[part].Fill(x == 0 ? (short)0 : left[part][0]);
            if (x == 0)
                left[part].Fill(top[part][0]);
            _means[plane] = RemoveMean(top[part], left[part], plane == 0 ? 3 : 2);
        }

        TakePose(top, left);
    }

    private static void ReadSide(Planes planes, Walk walk, int scale, Span<short> side)
    {
        for (int line = 0; line < 3; line++)
        {
            int depth = 1 + (line << scale), nearer = line == 0 ? 1 : depth - (1 << scale >> 1);
            ReadLine(planes[0], walk, depth, nearer, scale, side[LumaStarts[line]..LumaStarts[line + 1]]);
        }

        ReadLine(planes[1], walk, 1, 1, scale + 1, side.Slice(ChromaStart, ChromaLength));
        ReadLine(planes[2], walk, 1, 1, scale + 1, side[(ChromaStart + ChromaLength)..]);
    }

    /// <summary>Each value is the mean of a run of 2^runBits samples, over the two lines at the given depths.</summary>
    private static void ReadLine(ReadOnlySpan<short> plane, Walk walk, int depth, int nearer, int runBits, Span<short> line)
    {
        int far = walk.Origin - depth * walk.Outward, near = walk.Origin - nearer * walk.Outward;
        int run = 1 << runBits, position = -run;
        for (int i = 0; i < line.Length; i++)
        {
            int sum = run;
            for (int end = position + run; position < end; position++)
            {
                int offset = Math.Max(Math.Min(position, walk.Last), walk.First) * walk.Along;
                sum += plane[far + offset] + plane[near + offset];
            }

            line[i] = (short)(sum >> (runBits + 1));
        }
    }

    /// <summary>The mean is that of the 2^countBits values of each side that touch the square.</summary>
    private static int RemoveMean(Span<short> top, Span<short> left, int countBits)
    {
        int sum = 0;
        for (int i = 1; i <= 1 << countBits; i++)
            sum += top[i] + left[i];
        short mean = (short)Fixed.RoundShift(sum, countBits + 1);
        for (int i = 0; i < top.Length; i++)
        {
            top[i] -= mean;
            left[i] -= mean;
        }

        return mean;
    }

    private static int Variation(ReadOnlySpan<short> side)
    {
        int sum = 0;
        for (int i = 0; i < 8; i++)
            sum += Math.Abs(side[i + 1] - side[i]);
        return sum;
    }

    private void TakePose(Span<short> top, Span<short> left)
    {
        Transposed = Variation(left) > Variation(top);
        ReadOnlySpan<short> first = Transposed ? left : top;
        int sign = Sign = first[1] + first[2] + first[3] + first[4] >= first[5] + first[6] + first[7] + first[8] ? 1 : -1;
        bool swap = Transposed;
        for (int i = 0; i < SideLength; i++)
        {
            short a = (short)(sign * top[i]), b = (short)(sign * left[i]);
            (top[i], left[i]) = swap ? (b, a) : (a, b);
        }
    }

    /// <summary>A way along one side: index offsets along it and away from the square, and its first and last decoded positions.</summary>
    private readonly record struct Walk(int Origin, int Along, int Outward, int First, int Last);
}
