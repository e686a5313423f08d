using System.Drawing;
using OmegaK.Cli.Plots;
using OmegaK.Clustering;

namespace OmegaK.Cli.Paper;

/// <summary>The figures of the generalised Voronoi diagram.</summary>
internal static class VoronoiExperiments
{
    private const double Reach = 5;

    // The middles of a grid over the picture, by which areas are measured.
    private const int Cells = 100;

    private static readonly Points Grid = Panel.PointsAt(Enumerable.Range(0, Cells * Cells)
        .Select(i => (Reach * ((2 * (i % Cells) + 1.0) / Cells - 1), Reach * ((2 * (i / Cells) + 1.0) / Cells - 1))));

    public static Experiment Classical(Bench bench)
    {
        var sites = Panel.PointsAt([(-2, -1), (1.5, 0.5), (-3, 3), (0.5, 4), (4, 2.5), (3.5, -3), (-0.5, -4)]);
        var pair = sites.Subset([0, 1]);
        FlatModel two = Diagram(pair), all = Diagram(sites);
        int differing = all.Predict(Grid).Zip(new KMeans(sites.Count) { InitialLabels = all.Labels }.Fit(sites).Predict(Grid))
            .Count(labels => labels.First != labels.Second);
        return new("Figure 3", "the classical Voronoi diagram, which is that of ω = (1, 0).",
            "the regions of two points and of seven, compared with those of k-means on a grid.",
            [new($"places of {Grid.Count:N0} in another region", [0], [differing])],
            [Panel.Of("Figure 3a: two points", Reach, pair, two), Panel.Of("Figure 3b: seven points", Reach, sites, all)]);

        FlatModel Diagram(Points points) =>
            (bench.Method(points.Count, 1, 0) with { InitialLabels = [.. Enumerable.Range(0, points.Count)] }).Fit(points);
    }

    public static Experiment Weighted(Bench bench)
    {
        double[] onLines = [0, 0.25, 0.5, 0.75, 1];
        var points = bench.Sample(0.08,
            Bench.Segment([-4, 1], [-2, 3.5]), Bench.Segment([1, 2], [4, 2.5]), Bench.Segment([-0.5, -1], [1, -4]));
        int[] shapes = [.. Enumerable.Range(0, points.Count).Select(i => i / Bench.Each)];
        var models = Array.ConvertAll(onLines, weight =>
            (bench.Method(3, 1 - weight, weight) with { InitialLabels = shapes, MaxIterations = 1 }).Fit(points));
        int[] classical = models[0].Predict(Grid);
        return new("Figure 4", "as the weight moves from centres to lines, the borders of three regions bend into quadrics.",
            "the same five weightings, on three strokes.",
            [
                new("% of the picture that has changed region", [], Array.ConvertAll(models, model =>
                    100.0 * model.Predict(Grid).Zip(classical).Count(labels => labels.First != labels.Second) / Grid.Count)),
            ],
            [.. onLines.Select((weight, i) =>
                Panel.Of($"Figure 4{(char)('a' + i)}: ω = ({1 - weight}, {weight})", Reach, points, models[i]))]);
    }

    public static Experiment SkewLines()
    {
        const int Wires = 17;
        Flat upper = new([0, 0, 1], [1, 0, 0]), lower = new([0, 0, -1], [0, 1, 0]);
        double[] steps = [.. Enumerable.Range(0, Wires).Select(i => double.Lerp(-3, 3, i / (Wires - 1.0)))];
        double[][][] mesh = [.. steps.Select(x => Array.ConvertAll(steps, y => Equidistant(x, y, upper, lower)))];
        double gap = mesh.SelectMany(wire => wire).Max(at => Math.Abs(at[2] - (at[1] * at[1] - at[0] * at[0]) / 4));
        return new("Figure 5", "the points as far from one line in space as from another, by ω = (0, 1), are a quadric.",
            "they are sought by bisection, between two lines at right angles that pass 2 apart.",
            [new("greatest distance from the saddle 4z = y² - x²", [], [gap], 6)],
            [new("Figure 5: between two lines", 4.6, Draw)]);

        void Draw(Chart chart)
        {
            DrawLine(chart, lower, 1);
            foreach (var wire in mesh.Concat(steps.Select((_, j) => Array.ConvertAll(mesh, across => across[j]))))
                chart.DrawLine(wire.Select(Panel.Place), 0.7f, Palette.Mix(Palette.Faint, Color.White, 0.2f));
            DrawLine(chart, upper, 0);
        }

        static void DrawLine(Chart chart, Flat line, int cluster) =>
            chart.DrawLine([Panel.Place(line.PointAt([-4.5])), Panel.Place(line.PointAt([4.5]))], 2.5f, Palette.Of(cluster));
    }

    private static double[] Equidistant(double x, double y, Flat upper, Flat lower)
    {
        const double Precision = 1e-7;
        var onLines = new Weights(0, 1);
        double below = -Reach, above = Reach;
        while (above - below > Precision)
        {
            double middle = (below + above) / 2;
            float[] point = [(float)x, (float)y, (float)middle];
            bool isNearerUpper = upper.SquaredDistance(point, onLines) < lower.SquaredDistance(point, onLines);
            (below, above) = isNearerUpper ? (below, middle) : (middle, above);
        }

        return [x, y, below];
    }
}
