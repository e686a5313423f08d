using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>What a plot shows of a cluster's shape, in the points' own space.</summary>
/// <param name="Curve">A line, a segment or an ellipse as closely spaced points, or none.</param>
internal sealed record Outline(IReadOnlyList<double> Centre, IEnumerable<double[]> Curve)
{
    private const int Samples = 600;

    /// <param name="reach">How far to follow a line that has no ends.</param>
    public static IEnumerable<Outline> Of(Partition result, double reach) => result switch
    {
        KMeansModel model => model.Centres.Select(centre => new Outline(centre, [])),
        MetricModel model => model.Centres.Select(centre => new Outline(centre, [])),
        DensityPartition partition => partition.Peaks.Select(peak => new Outline(peak, [])),
        FlatModel model => model.Clusters.Select(cluster =>
            Segment(cluster.Flat.Leading(Math.Min(model.Weights.MaxDimension, cluster.Flat.Dimension - 1)), reach)),
        DiscModel model => model.Discs.Select(disc => Segment(disc.Flat, Math.Min(disc.Radius, reach))),
        MixtureModel model => model.Centres.Select((centre, i) => Ellipse(centre, model.Covariance(i))),
        _ => [],
    };

    private static Outline Segment(Flat flat, double reach) =>
        new(flat.Centre, flat.Dimension == 1 ? Trace(share => flat.PointAt([(2 * share - 1) * reach])) : []);

    /// <summary>The contour at two standard deviations, where the points lie in a plane.</summary>
    private static Outline Ellipse(IReadOnlyList<double> centre, double[,] covariance)
    {
        if (centre.Count != 2)
            return new(centre, []);
        var (variances, axes) = Pca.Axes(covariance);
        var plane = new Flat(centre, axes);
        return new(centre, Trace(turn => plane.PointAt(
            [2 * Math.Sqrt(variances[0]) * double.CosPi(2 * turn), 2 * Math.Sqrt(variances[1]) * double.SinPi(2 * turn)])));
    }

    private static IEnumerable<double[]> Trace(Func<double, double[]> pointAt) =>
        Enumerable.Range(0, Samples + 1).Select(i => pointAt((double)i / Samples));
}
