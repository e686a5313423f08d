using OmegaK.Cli.Plots;
using OmegaK.Clustering;

namespace OmegaK.Cli.Paper;

/// <summary>The experiments with all the weight on lines, ω = (0, 1).</summary>
internal static class LineExperiments
{
    public static Experiment Decay(Bench bench)
    {
        // The curve is drawn about its middle, 5 s in.
        const double End = 4.3, Middle = 5;
        double[] knee = [End - Middle, -3];
        var points = bench.Sample(0.12, Bench.Segment([-Middle, 4], knee), Bench.Segment(knee, [Middle, -3]));
        var model = bench.Method(2, 0, 1).Fit(points);

        var (first, second) = (Line(model.Clusters[0].Flat), Line(model.Clusters[1].Flat));
        double crossing = (second.Height - first.Height) / (first.Slope - second.Slope);
        var panel = Panel.Of("Figure 1: sound, then noise", 5.5, points, model);
        return new("Figure 1", "two lines part a decaying sound from the background noise.",
            "its recording is not published, so the curve is made up, with its knee at the same time.",
            [new("seconds until the lines cross", [End], [Middle + crossing], 2)],
            [panel with { Draw = panel.Draw + (chart => chart.DrawLine([(crossing, -5.5), (crossing, 5.5)], 1, Palette.Ink)) }]);

        static (double Slope, double Height) Line(Flat flat)
        {
            double slope = flat.Basis[0][1] / flat.Basis[0][0];
            return (slope, flat.Centre[1] - slope * flat.Centre[0]);
        }
    }

    public static Experiment OneDimension(Bench bench)
    {
        var lines = bench.Sample(0.04,
            Bench.Segment([-5, -4], [5, 0]), Bench.Segment([-4, -5], [1, 5]), Bench.Segment([-2, 5], [4, -4]));
        var mixed = SegmentAndCircle.Sample(bench);
        FlatModel three = bench.Method(3, 0, 1).Fit(lines), two = bench.Method(2, 0, 1).Fit(mixed);
        return new("Figure 2", "flats of one dimension part three lines, but not a line and a circle.",
            "k-flats of dimension 1 on both. The line and the circle are those of Figure 7.",
            [
                new("adjusted Rand index, three lines", [], [Bench.Agreement(three)], 2),
                new("adjusted Rand index, line and circle", [], [Bench.Agreement(two)], 2),
            ],
            [Panel.Of("Figure 2a: three lines", 5.5, lines, three), Panel.Of("Figure 2b: a line and a circle", 5.5, mixed, two)]);
    }

    public static Experiment Circle(Bench bench)
    {
        const int Starts = 100;
        const double NearBest = 1.05;
        var points = bench.Sample(0.01, Bench.Circle(1, space: 2));
        var ends = new ClusterModel[Starts];
        var best = (bench.Method(4, 0, 1) with
        {
            Start = Start.Random,
            Restarts = Starts,
            OnIteration = step => ends[step.Restart] = step.Model,
        }).Fit(points);
        var worst = ends.MaxBy(end => end.Energy)!;

        // Each quarter of a unit circle has this variance across its chord.
        double least = points.Count * (0.5 + 1 / Math.PI - 8 / Math.PI / Math.PI);
        return new("Figure 6, Example 1", "four lines on a circle can stop at a local minimum, far from the global one.",
            $"{Starts} of the paper's random starts.",
            [
                new("energy of the worst and the best start", [], [worst.Energy, best.Energy], 2),
                new("energy of four exact quarters", [], [least], 2),
                new("starts that end within 5% of the best", [], [ends.Count(end => end.Energy <= NearBest * best.Energy)]),
            ],
            [Panel.Of("Figure 6a: the worst start", 1.3, points, worst), Panel.Of("Figure 6b: the best", 1.3, points, best)]);
    }
}
