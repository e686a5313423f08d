namespace OmegaK.Reference;

/// <summary>format-lossy.md, "The border".</summary>
internal sealed class Border
{
    private static readonly int[] FirstOfPlane = [0, 38, 45];

    public Border(Canvas canvas, Square square)
    {
        (int x, int y, int side) = (square.X, square.Y, square.Side);
        int Reach(int sampleX, int sampleY) => ComesEarlier(sampleX, sampleY, square) ? 2 * side : side;
        TopReach = y == 0 ? 0 : Min(canvas.Width - x, Reach(x + side, y - 1));
        LeftReach = x == 0 ? 0 : Min(canvas.Height - y, Reach(x - 1, y + side));

        long Top(int p, int t, int d) => canvas.Planes[p, x + Clamp(t, x > 0 ? -side : 0, TopReach - 1), y - d];
        long Left(int p, int t, int d) => canvas.Planes[p, x - d, y + Clamp(t, y > 0 ? -side : 0, LeftReach - 1)];
        long[] top = y > 0 ? ReadSide(square.Scale, Top) : new long[52];
        long[] left = x > 0 ? ReadSide(square.Scale, Left) : new long[52];
        if (y == 0)
            top = Table(52, i => left[FirstOfPlane[PlaneOf(i)]]);
        else if (x == 0)
            left = Table(52, i => top[FirstOfPlane[PlaneOf(i)]]);

        long Both(int i) => top[i] + left[i];
        Mean = [RoundShift(Sum(1, 8, Both), 4), RoundShift(Sum(39, 42, Both), 3), RoundShift(Sum(46, 49, Both), 3)];
        Transposed = Sum(0, 7, i => Abs(left[i + 1] - left[i])) > Sum(0, 7, i => Abs(top[i + 1] - top[i]));
        (long[] f, long[] g) = Transposed ? (left, top) : (top, left);
        Sign = f[1] + f[2] + f[3] + f[4] >= f[5] + f[6] + f[7] + f[8] ? 1 : -1;
        Sides = [Table(52, i => Sign * (f[i] - Mean[PlaneOf(i)])), Table(52, i => Sign * (g[i] - Mean[PlaneOf(i)]))];
    }

    public int TopReach { get; }

    public int LeftReach { get; }

    public long[] Mean { get; }

    public bool Transposed { get; }

    public int Sign { get; }

    /// <summary>The first and the second 52 values of the specification's border.</summary>
    public long[][] Sides { get; }

    public static bool ComesEarlier(int x, int y, Square square) => Order(x, y).CompareTo(Order(square.X, square.Y)) < 0;

    public static long Beside(long[] b, int i) => (b[Max(2 * i - 1, 0)] + b[2 * i]) >> 1;

    private static int PlaneOf(int value) => value < 38 ? 0 : value < 45 ? 1 : 2;

    /// <summary>Where a sample's cell comes in the order of decoding.</summary>
    private static (int Row, int Column, int Quarters) Order(int x, int y)
    {
        int quarters = 0;
        for (int side = 32; side >= 8; side /= 2)
            quarters = 4 * quarters + 2 * (y / side % 2) + x / side % 2;
        return (y / 64, x / 64, quarters);
    }

    private static long[] ReadSide(int scale, Func<int, int, int, long> s)
    {
        long[] Line(int values, int p, int far, int near, int r) =>
            Table(values, i => RoundShift(Sum((i - 1) << r, (i << r) - 1, t => s(p, t, far) + s(p, t, near)), r + 1));

        int size = 1 << scale;
        return
        [
            .. Line(17, 0, 1, 1, scale),
            .. Line(12, 0, 1 + size, 1 + size - (size >> 1), scale),
            .. Line(9, 0, 1 + 2 * size, 1 + 2 * size - (size >> 1), scale),
            .. Line(7, 1, 1, 1, scale + 1),
            .. Line(7, 2, 1, 1, scale + 1),
        ];
    }
}
