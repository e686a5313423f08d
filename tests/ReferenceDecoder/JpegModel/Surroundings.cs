using static OmegaK.Reference.ModelArithmetic;

namespace OmegaK.Reference;

/// <summary>format-jpeg-model.md, "Before a block".</summary>
internal sealed class Surroundings
{
    private readonly BandPlane plane;
    private readonly bool atEdge;

    public Surroundings(BandPlane plane, int x, int y)
    {
        this.plane = plane;
        atEdge = x == 0 || y == 0;
        Above = y > 0 ? plane.Blocks[x, y - 1] : x > 0 ? plane.Blocks[x - 1, y] : new BlockTrace();
        BlockTrace At(int column, int row) =>
            column >= 0 && column < plane.Columns && row >= 0 ? plane.Blocks[column, row] : Above;
        (Left, BlockTrace corner, BlockTrace right) = (At(x - 1, y), At(x - 1, y - 1), At(x + 1, y - 1));
        BlockTrace? previous = plane.Followed?.Blocks[x, y];

        Origin = (Row(Above.Samples, 7).Sum() + Column(Left.Samples, 7).Sum()) / (16 * plane.Step[0]);
        Level = Origin * plane.Step[0];
        long[] border =
        [
            .. corner.Samples[52..56], .. corner.Samples[60..64], .. Row(right.Samples, 7),
            .. Enumerable.Range(5, 3).SelectMany(n => Row(Above.Samples, n).Concat(Column(Left.Samples, n))),
        ];
        Border = Array.ConvertAll(border, sample => UpTo(4080, sample - Level));

        FirstGuide = plane.IsFirst ? new FirstGuide(Above.Point)
            : previous?.Guide ?? (plane.Leader is { } leader ? Take(leader, x, y) : FirstGuide.Zeros);
        Guide = plane.IsFirst
            ? [Above.Point, Left.Point, corner.Point, right.Point]
            : [FirstGuide.Coefficients, previous?.Point ?? new long[64], Above.Point, Left.Point];

        Far = Table(64, k => (Size(Guide[2][k]) + Size(Guide[3][k])) >> 1);
        Usual = Table(64, k => (3 * Above.Kept[k] + 3 * Left.Kept[k] + 2 * right.Kept[k]) >> 3);
        Expected = Table(64, k => (5 * ((3 * Size(Guide[0][k]) + 3 * Size(Guide[1][k]) + 2 * Far[k]) >> 3) + 3 * Usual[k]) >> 3);
        Amplitude = UpTo(6817, Expected[..16].Sum() / 32 + Border[32..].Sum(Abs) / 64 + 8 * plane.Step[..3].Sum() / 9);
        Other = (previous ?? right).Length;
    }

    public BlockTrace Above { get; }

    public BlockTrace Left { get; }

    public long Origin { get; }

    public long Level { get; }

    public long[] Border { get; }

    public FirstGuide FirstGuide { get; }

    public long[][] Guide { get; }

    public long[] Far { get; }

    public long[] Usual { get; }

    public long[] Expected { get; }

    public long Amplitude { get; }

    public int Other { get; }

    public long[] State()
    {
        static IEnumerable<long> Softened(IEnumerable<long> values, long knee) => values.Select(value => Soft(value, knee));
        long a = Amplitude;
        int[] someSteps = [0, 2, 4, 12, 24, 39, 61];
        long[] inputs =
        [
            .. Softened(Border[48..], a), .. Softened(Expected[..32], a / 2),
            .. Softened(Guide[0][..16], 2 * a), .. Softened(Guide[1][..16], 2 * a),
            .. someSteps.Select(k => (Log256(8 * plane.Step[k]) - Log256(a)) >> 1),
            (Log256(a) >> 1) - 768, Level >> 1, Max(0, 2 * Abs(Level) - 1536),
            8 * Above.Length, 8 * Left.Length, 8 * Other,
            256 * One(atEdge), 256 * One(plane.Followed is not null),
            256 * One(plane.Leader?.Blocks.Length > plane.Blocks.Length),
            .. Softened(Border[..48], a), .. Softened(Expected[32..], a / 2), .. Softened(Usual[..48], a / 2),
            .. Softened(Guide[0].Select(Size), a), .. Softened(Guide[1].Select(Size), a),
            .. Softened(Guide[0][16..32], a), .. Softened(Guide[1][16..32], a),
        ];
        long[] outputs = plane.Network.Start.Apply(inputs);
        return Table(plane.Network.States, i => Lim(4 * outputs[i]));
    }

    private static long[] Row(long[] samples, int row) => samples[(8 * row)..(8 * row + 8)];

    private static long[] Column(long[] samples, int column) => Table(8, row => samples[8 * row + column]);

    /// <summary>Takes the first plane's samples under the block as its guide.</summary>
    private FirstGuide Take(BandPlane first, int x, int y)
    {
        (int across, int down) = (first.Component.H / plane.Component.H, first.Component.V / plane.Component.V);
        long[] s = Table(64, i =>
        {
            var under = new Area(across * (8 * x + i % 8), down * (8 * y + i / 8), across, down);
            long sum = under.Pixels().Sum(at => first.Blocks[at.X / 8, at.Y / 8].Samples[8 * (at.Y % 8) + at.X % 8]);
            return (2 * sum) >> FloorLog2(across * down);
        });
        long[] t = new long[64];
        t[0] = UpTo(32640, -((Above.Guide.EdgeBottom + Left.Guide.EdgeRight) >> 1));
        AddRows(t, s, Model.BuiltIn.WaveTransposed);
        return new FirstGuide(Array.ConvertAll(t, sum => sum >> 3), Row(s, 7).Sum(), Column(s, 7).Sum());
    }
}
