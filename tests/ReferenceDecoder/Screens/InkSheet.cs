namespace OmegaK.Reference;

internal readonly record struct Trail(int Distance, int Streak);

/// <summary>format-screens.md, "What the decoder keeps", as seen from the pixel that is read next.</summary>
internal sealed class InkSheet(int width, int height)
{
    /// <summary>For dy from −6 to 0, and dx from −5 to 3.</summary>
    private static readonly int[][] MisfitWeights =
    [
        [0, 0, 0, 1, 1, 1, 1, 1, 0],
        [0, 0, 0, 1, 1, 1, 1, 1, 0],
        [0, 0, 1, 1, 1, 1, 1, 1, 1],
        [0, 0, 1, 1, 2, 2, 2, 1, 1],
        [0, 0, 1, 2, 3, 4, 3, 2, 1],
        [0, 1, 1, 3, 6, 10, 6, 3, 1],
        [1, 1, 2, 4, 10],
    ];

    private const int NoEdge = -255;

    private readonly int[] inks = new int[(height + 8) * (width + 8) + 8];
    private readonly Trail[] trails = new Trail[width + 2];
    private readonly int[] edgeRow = new int[width];

    public int X { get; private set; }

    public int Y { get; private set; }

    public int R => width + 8;

    public int P => (Y + 8) * R + X + 8;

    public int Edge { get; private set; } = NoEdge;

    public int Across => Age(X - Edge);

    public int Down => Age(Y - edgeRow[X]);

    /// <summary>The neighbours n0 to n5.</summary>
    public int[] N => [A(-1, 0), A(0, -1), A(-1, -1), A(1, -1), A(-2, 0), A(0, -2)];

    public static int Age(int v) => Min(FloorLog2(Max(v, 1)), 7);

    public int A(int dx, int dy) => inks[P + dy * R + dx];

    public int InkAt(int distance) => inks[P - distance];

    /// <summary>The trail of the column x + dx.</summary>
    public ref Trail T(int dx) => ref trails[X + dx + 1];

    /// <summary>Whether a trail strays from an ink at the position p + ahead.</summary>
    public bool Strays(Trail trail, int ink, int ahead = 0) => trail.Streak > 0 && inks[P + ahead - trail.Distance] != ink;

    public int Misfit(int distance)
    {
        int misfit = 0;
        for (int dy = -6; dy <= 0; dy++)
        {
            int[] weights = MisfitWeights[dy + 6];
            for (int dx = -5; dx < weights.Length - 5; dx++)
                misfit += weights[dx + 5] * One(A(dx, dy) != A(dx - distance, dy));
        }
        return misfit;
    }

    /// <summary>Gives the pixel its ink, and goes on to the next.</summary>
    public void Put(int ink)
    {
        inks[P] = ink;
        if (ink != A(-1, 0))
            (Edge, edgeRow[X]) = (X, Y);
        if (++X == width)
            (X, Y, Edge) = (0, Y + 1, NoEdge);
    }
}
