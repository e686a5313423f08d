using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering.Tests;

/// <summary>Seeded data sets whose true classes are known.</summary>
internal sealed record Shapes(Points Points, int[] Classes)
{
    /// <summary>As many points of each class, each made by its function from a random source.</summary>
    public static Shapes Of(int each, params Func<SeededRandom, double[]>[] classes)
    {
        var random = new SeededRandom(7);
        int[] labels = [.. Enumerable.Range(0, each * classes.Length).Select(i => i / each)];
        return new(Points.FromRows([.. labels.Select(label => classes[label](random))]), labels);
    }

    public static Func<SeededRandom, double[]> Blob(double spread, params double[] centre) =>
        random => [.. centre.Select(value => value + spread * random.NextGaussian())];

    public static Func<SeededRandom, double[]> Segment(double[] from, double[] to, double noise) => random =>
    {
        double t = random.NextDouble();
        return [.. from.Zip(to, (a, b) => a + t * (b - a) + noise * random.NextGaussian())];
    };

    public static Func<SeededRandom, double[]> Arc(double x, double y, double radius, double from, double to, double noise) =>
        random =>
        {
            (double sin, double cos) = double.SinCosPi(from + (to - from) * random.NextDouble());
            return Blob(noise, x + radius * cos, y + radius * sin)(random);
        };

    public static Shapes Blobs(int each = 60) => Of(each, Blob(0.5, 0, 0), Blob(0.5, 6, 0), Blob(0.5, 3, 6));

    public static Shapes Rings(int each = 150) => Of(each, Arc(0, 0, 1, 0, 2, 0.04), Arc(0, 0, 0.35, 0, 2, 0.04));

    public static Shapes Moons(int each = 150) => Of(each, Arc(0, 0, 1, 0, 1, 0.05), Arc(1, 0.5, 1, 1, 2, 0.05));

    public static Shapes Cross(int each = 150) => Of(each, Segment([-5, -5], [5, 5], 0.03), Segment([-5, 4], [5, -4], 0.03));

    /// <summary>The paper's Example 2, with about the eigenvalues of its table.</summary>
    public static Shapes SegmentAndDisc() => Of(200, Segment([0, 0, -5.3], [0, 0, 5.3], 0.03), random =>
        [.. Arc(0, 0, 2.83 * Math.Sqrt(random.NextDouble()), 0, 2, 0)(random), 0.03 * random.NextGaussian()]);

    public static Points Noise(int count, int dimension) => Of(count, Blob(1, new double[dimension])).Points;

    public static Points Line(params float[] values) => new(values, 1);

    /// <summary>The adjusted Rand index of a result against the true classes.</summary>
    public double Agreement(Partition result) => Clustering.Agreement.AdjustedRand(Classes, result.Labels);
}
