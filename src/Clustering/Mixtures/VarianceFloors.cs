using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering.Mixtures;

/// <summary>The least variance that a cluster may claim in each coordinate, which keeps its covariance invertible.</summary>
internal static class VarianceFloors
{
    private const double LeastShare = 1e-6;

    /// <summary>
    /// Values that were rounded to steps of s are uncertain by a variance of s²/12. Without that floor, a cluster in which
    /// some count happens to be constant would be infinitely likely, and such accidents would decide the fit.
    /// </summary>
    public static double[] Of(Points points, Workers workers)
    {
        double[] variances = points.Variances();
        double ofConstant = variances.Max() > 0 ? LeastShare * variances.Max() : 1;
        return workers.Map(points.Dimension, column => variances[column] > 0
            ? Math.Max(LeastShare * variances[column], Math.Pow(Step(points, column), 2) / 12)
            : ofConstant);
    }

    private static double Step(Points points, int column)
    {
        float[] values = [.. Enumerable.Range(0, points.Count).Select(i => points[i][column]).Distinct().Order()];
        return values.Zip(values.Skip(1), (lower, upper) => (double)upper - lower).DefaultIfEmpty().Min();
    }
}
