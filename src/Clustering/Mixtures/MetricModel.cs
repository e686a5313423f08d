using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Mixtures;

namespace OmegaK.Clustering;

/// <summary>Clusters that each have a centre and a Mahalanobis metric.</summary>
public sealed class MetricModel : ClusterModel
{
    private const int Run = 480;

    private readonly Ellipsoid[] _shapes;
    private readonly double[] _floors;

    internal MetricModel(Outcome outcome, Ellipsoid[] shapes, double[] floors) : base(outcome, floors.Length) =>
        (_shapes, _floors) = (shapes, floors);

    /// <summary>Each cluster's mean.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Centres => Array.ConvertAll(_shapes, shape => shape.Centre);

    /// <summary>One cluster's matrix A: the inverse of its covariance, scaled to determinant 1.</summary>
    public double[,] Metric(int cluster)
    {
        double[,] metric = new double[_floors.Length, _floors.Length];
        for (int row = 0; row < _floors.Length; row++)
        {
            for (int column = 0; column < _floors.Length; column++)
                metric[row, column] = Scale(_shapes[cluster]) * _shapes[cluster].Precision(row, column);
        }
        return metric;
    }

    /// <summary>
    /// A point's cost includes that of the floors' uncertainty, for which the refit is exact: the energy cannot rise.
    /// </summary>
    internal static Assignment Assign(Points points, Ellipsoid[] shapes, double[] floors, int[]? before, Workers workers)
    {
        var nearest = new Assignment(points.Count, before);
        double[] ofFloors = Array.ConvertAll(shapes, shape => floors.Select((floor, i) => floor * shape.Precision(i, i)).Sum());
        workers.ForRuns(points.Count, Run, (first, end) =>
        {
            for (int cluster = 0; cluster < shapes.Length; cluster++)
            {
                double[] distances = shapes[cluster].Measure(points, first, end);
                double scale = Scale(shapes[cluster]);
                for (int i = first; i < end; i++)
                    nearest.Offer(i, cluster, scale * (distances[i - first] + ofFloors[cluster]));
            }
        });
        return nearest;
    }

    private protected override int[] Nearest(Points points, Workers workers) =>
        Assign(points, _shapes, _floors, null, workers).Labels;

    private static double Scale(Ellipsoid shape) => Math.Exp(shape.LogDeterminant / shape.Centre.Length);
}
