namespace OmegaK.Reference;

/// <summary>format-restoration.md, "Version 1".</summary>
internal sealed class NetworkRestoration : IRestoration
{
    private static readonly int[] Across = [1, 0, 1, -1, 2, 0, 2, -2, 1, -1, 2, -2];
    private static readonly int[] Down = [0, 1, 1, 1, 0, 2, 1, 1, 2, 2, 2, 2];

    private readonly Canvas painted;
    private readonly long[][][] lastLayer;

    public NetworkRestoration(LossyHeader header, Canvas painted)
    {
        this.painted = painted;
        RestorationLayer[] layers = header.Dictionary.RestorationLayers;
        long[] condition = [256, Clamp(header.FileLogStep - 3584, -768, 768) / 2, 32 * header.LumaTilt];

        long[][][] carry = layers[0].Apply(EachPosition(Input), condition);
        long[][][] Rectified() => EachPosition((i, j) => Table(16, n => Max(carry[i][j][n], 0)));
        foreach (RestorationLayer layer in layers[1..^1])
        {
            long[][][] y = layer.Apply(Rectified(), condition);
            carry = EachPosition((i, j) => Table(16, n => Sat(carry[i][j][n] + y[i][j][n])));
        }
        lastLayer = layers[^1].Apply(Rectified(), condition);
    }

    public long Restored(int p, int x, int y, Area tile, Filter filter)
    {
        long s = Sample(p, x, y);
        long channel = lastLayer[x / 2][y / 2][4 * p + 2 * (y % 2) + x % 2];
        long correction = Clamp(RoundShift(channel * Unit(painted.CellAt(x, y)), 12), -8191, 8191);
        long Pair(int t) => Sample(p, x + Across[t], y + Down[t]) + Sample(p, x - Across[t], y - Down[t]) - 2 * s;
        long sum = 256 * s + filter.Strength * correction + Sum(0, 11, t => filter.Tap[t] * Pair(t));
        return Clamp(RoundShift(sum, 8), -8191, 8191);
    }

    private static long Unit(Cell cell) => Max(cell.Step >> 4, 32);

    private long Sample(int p, int x, int y) => painted.Nearest(p, x, y);

    private long[][][] EachPosition(Func<int, int, long[]> channels) =>
        Table(DivideUp(painted.Width, 2), i => Table(DivideUp(painted.Height, 2), j => channels(i, j)));

    private long[] Input(int i, int j)
    {
        Cell cell = painted.CellAt(2 * i, 2 * j);
        long unit = Unit(cell);
        int halfSide = 4 << cell.Scale;
        long Edge(int n) => n % halfSide == 0 ? 512 : n % halfSide == halfSide - 1 ? -512 : 0;

        long[] input = new long[16];
        for (int p = 0; p < 3; p++)
        {
            long around = Sum(0, 15, n => Sample(p, 2 * i - 1 + n % 4, 2 * j - 1 + n / 4));
            for (int n = 0; n < 4; n++)
            {
                long detail = (16 * Sample(p, 2 * i + n % 2, 2 * j + n / 2) - around) >> 2;
                input[4 * p + n] = Clamp(RoundShift(detail * ((1 << 19) / unit), 10), -6144, 6144);
            }
        }
        input[12] = Edge(i);
        input[13] = Edge(j);
        input[14] = Log256(unit + cell.Activity.Sum()) - Log256(unit) - 512;
        input[15] = 256 * (cell.Scale - 1);
        return input;
    }
}
