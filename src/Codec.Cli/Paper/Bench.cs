using OmegaK.Clustering;

namespace OmegaK.Cli.Paper;

/// <summary>Makes the experiments' data, which the paper describes but does not publish, and their methods.</summary>
internal sealed class Bench(int seed, int threads)
{
    /// <summary>The points of each shape, as in Example 2.</summary>
    public const int Each = 200;

    public int Seed => seed;

    public int Threads => threads;

    public static Func<double, double[]> Segment(double[] from, double[] to) =>
        share => [.. from.Zip(to, (a, b) => double.Lerp(a, b, share))];

    /// <summary>A circle about the origin, in the plane of the first two axes.</summary>
    public static Func<double, double[]> Circle(double radius, int space) =>
        turn => [radius * double.CosPi(2 * turn), radius * double.SinPi(2 * turn), .. new double[space - 2]];

    /// <summary>The same circle in space, filled evenly: each point lies a golden angle round from the last.</summary>
    public static Func<double, double[]> Disc(double radius) =>
        share => Circle(radius * Math.Sqrt(share), space: 3)(share * Each * (Math.Sqrt(5) - 1) / 2);

    /// <summary>The adjusted Rand index of clusters against the shapes that were sampled.</summary>
    public static double Agreement(Partition result) =>
        Clustering.Agreement.AdjustedRand([.. result.Labels.Select((_, i) => i / Each)], result.Labels);

    /// <summary>Evenly spaced points of each shape in turn, moved by Gaussian noise of this deviation.</summary>
    public Points Sample(double noise, params Func<double, double[]>[] shapes)
    {
        var random = new Random(seed);
        return Points.FromRows(shapes
            .SelectMany(shape => Enumerable.Range(0, Each).Select(i => shape((i + 0.5) / Each)))
            .Select(point => Array.ConvertAll(point, value => value + noise * Gaussian())));

        double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
    }

    public OmegaKMeans Method(int k, params double[] weights) => new(k, new Weights(weights)) { Seed = seed, Threads = threads };
}
