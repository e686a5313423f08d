using OmegaK.Clustering;

namespace OmegaK.Cli.Paper;

/// <summary>Example 2, with its figure and its table. docs/paper.md says why the weighting matters.</summary>
internal static class SegmentAndCircle
{
    // The paper's ε, as a share of the root of the total error.
    private const double Share = 0.055;

    // Few starts find the circle's plane, and each is cheap.
    private const int Starts = 50;

    // The sizes follow from Table 1: a variance of 9.24 along the segment, 4.0 round the circle and 0.001 across.
    private const double HalfLength = 5.27, Radius = 2, Noise = 0.03;

    private static readonly Func<double, double[]> Segment = Bench.Segment([0, 0, -HalfLength], [0, 0, HalfLength]);

    public static Points Sample(Bench bench) => bench.Sample(Noise, Segment, Bench.Circle(Radius, space: 3));

    public static Experiment[] Run(Bench bench)
    {
        // The paper's "circle" may be filled. A disc of this radius has the same variance.
        Points points = Sample(bench), filled = bench.Sample(Noise, Segment, Bench.Disc(Math.Sqrt(2) * Radius));
        Fit[] fits = Fits(bench, points), onDisc = Fits(bench, filled);
        FlatModel least = fits[0].Model, started = fits[1].Model, planes = fits[^1].Model;
        return
        [
            new("Figure 7, Example 2", "ω = (0, 0.5, 0.5) parts a segment and a circle of 200 points each.",
                $"the best of {Starts} starts gives the segment an arc too. Another start, or more weight on planes, mends that.",
                [
                    .. fits.Select(fit => new Finding($"sizes, {fit.Name}", [201, 199], Sizes(fit.Model))),
                    new("adjusted Rand index of those four", [], [.. fits.Select(fit => Bench.Agreement(fit.Model))], 2),
                    new("  with a disc for the circle", [], [.. onDisc.Select(fit => Bench.Agreement(fit.Model))], 2),
                    new("energy of the first two", [], [least.Energy, started.Energy], 1),
                ],
                [
                    .. fits.Select(fit => Panel.Of($"Figure 7: {fit.Name}", HalfLength, points, fit.Model)),
                    Panel.Of("Figure 7: a disc, algebraic start", HalfLength, filled, onDisc[1].Model),
                ]),
            Table(started, planes, points),
        ];
    }

    private static Fit[] Fits(Bench bench, Points points)
    {
        var algebraic = new AlgebraicSubspaces(2) { Seed = bench.Seed, Threads = bench.Threads }.Fit(points);
        var started = (bench.Method(2, 0, 0.5, 0.5) with { InitialLabels = algebraic.Labels }).Fit(points);
        return
        [
            new("ω = (0, 0.5, 0.5)", Best(0, 0.5, 0.5)),
            new("the same, algebraic start", started),
            new("ω = (0, 0.05, 0.95)", Best(0, 0.05, 0.95)),
            new("ω = (0, 0, 1)", Best(0, 0, 1)),
        ];

        FlatModel Best(params double[] weights) => (bench.Method(2, weights) with { Restarts = Starts }).Fit(points);
    }

    /// <summary>The segment's cluster, which holds the first point, and then the circle's.</summary>
    private static T[] InOrder<T>(Partition result, IReadOnlyList<T> items) =>
        [.. items.Index().OrderBy(item => item.Index != result.Labels[0]).Select(item => item.Item)];

    private static double[] Sizes(Partition result) => [.. InOrder(result, result.Sizes)];

    private static Experiment Table(FlatModel model, FlatModel planes, Points points)
    {
        var clusters = InOrder(model, model.Clusters);
        var (segment, circle) = (clusters[0], clusters[1]);
        double epsilon = Share * Math.Sqrt(points.TotalError);
        int[] dimensions = ErrorBudget.Allocate(clusters, epsilon * epsilon);
        return new("Table 1", "each cluster's PCA, and the dimensions that ε, 5.5% of the total error's root, gives them.",
            "the clusters from the algebraic start. The axes within the circle's plane are left out: noise alone sets them.",
            [
                new("S1, centre", [-0.048, -0.027, 0], [.. segment.Flat.Centre], 3),
                new("S1, first axis", [0, 0, 1], [.. segment.Flat.Basis[0]], 3),
                new("S1, eigenvalues", [9.241, 0.040, 0.001], [.. segment.Eigenvalues], 3),
                new("  by ω = (0, 0, 1)", [9.241, 0.040, 0.001], [.. InOrder(planes, planes.Clusters)[0].Eigenvalues], 3),
                new("S2, centre", [-0.004, 0.002, -0.012], [.. circle.Flat.Centre], 3),
                new("S2, last axis, up to its sign", [0.001, 0.002, -1], [.. circle.Flat.Basis[2]], 3),
                new("S2, eigenvalues", [2.124, 1.885, 0.001], [.. circle.Eigenvalues], 3),
                new("ε", [2.87], [epsilon], 2),
                new("dimensions", [1, 2], [.. dimensions]),
                new("parameters", [1 * 201 + 2 * 199], [ErrorBudget.Parameters(clusters, dimensions)]),
            ], []);
    }

    private sealed record Fit(string Name, FlatModel Model);
}
