using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering.Agglomeration;

/// <summary>Makes points fit to be described by Gaussians: not rounded, and of few coordinates.</summary>
internal static class Preparation
{
    // Joining two groups takes time for the cube of this. Clusters that stand apart do so in the leading axes.
    private const int MostAxes = 32;

    // A column of fewer values than this tells kinds apart. One of more is a measurement, however coarse.
    private const int LeastLevels = 4;

    // With fewer points than this for each axis, the price of a centre in all the axes can outweigh a plain gap in the first.
    private const int PointsPerAxis = 20;

    /// <summary>The points in as many axes as can be afforded, and then, while they are few for those, in fewer.</summary>
    public static IEnumerable<Points> Views(Points points, int seed, Workers workers)
    {
        // A constant column would make every group a flat, whose direction costs as much as its centre.
        double[] variances = points.Variances();
        Points varied = points.Columns(Enumerable.Range(0, points.Dimension).Where(column => variances[column] > 0));

        // Spread over the step to which they were rounded, the values have no gaps but real ones.
        double[] steps = workers.Map(varied.Dimension, column => Step(varied, column));
        var random = new SeededRandom(seed);
        Points spread = Points.Create(varied.Count, varied.Dimension, (i, j) =>
            Math.Clamp(varied[i][j] + steps[j] * (random.NextDouble() - 0.5), -Points.MaxValue, Points.MaxValue));
        Cluster? whole = null;
        int axes = spread.Dimension <= MostAxes ? spread.Dimension : Math.Min(MostAxes, spread.Count - 1);
        yield return axes == spread.Dimension ? spread : Leading(axes);
        while (axes > 2 && axes * PointsPerAxis > spread.Count)
            yield return Leading(axes = Math.Max(2, axes / 3));

        Points Leading(int count)
        {
            whole ??= Pca.FitWhole(spread, throughOrigin: false, workers, count);
            Flat flat = whole.Flat.Leading(count);
            double unit = Math.Sqrt(whole.Eigenvalues[0]);
            return Points.FromRows(workers.Map(spread.Count, i => Array.ConvertAll(flat.Coordinates(spread[i]), x => x / unit)));
        }
    }

    private static double Step(Points points, int column)
    {
        float[] values = [.. Enumerable.Range(0, points.Count).Select(i => points[i][column])];
        Array.Sort(values);
        double[] gaps = [.. values.Zip(values.Skip(1), (low, high) => (double)high - low).Where(gap => gap > 0)];
        return gaps.Length + 1 >= LeastLevels ? gaps.Min() : 0;
    }
}
