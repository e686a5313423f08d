using OmegaK.Clustering.Classification;
using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>The flats of every class.</summary>
public sealed class ClassModel
{
    private readonly ClassMetric[] _metrics;
    private readonly int _threads;

    internal ClassModel(ClassMetric[] metrics, int dimension, int threads) =>
        (_metrics, Dimension, _threads) = (metrics, dimension, threads);

    /// <summary>The flats' dimension, as given or as chosen. A flat with too few points to span it has less.</summary>
    public int Dimension { get; }

    /// <summary>Each flat, with its class.</summary>
    public IReadOnlyList<(int Class, Flat Flat)> Flats => Array.ConvertAll(_metrics, metric => (metric.Label, metric.Flat));

    /// <summary>Gives each point the class of its nearest flat.</summary>
    /// <exception cref="ArgumentException">The points differ in dimension from those that were fitted.</exception>
    public int[] Predict(Points points, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(points);
        points.RequireDimension(_metrics[0].Flat.Centre.Count);
        return Nearest(_metrics, points, new Workers(_threads, cancellationToken));
    }

    internal static int[] Nearest(ClassMetric[] metrics, Points points, Workers workers) =>
        workers.Map(points.Count, i => metrics.MinBy(metric => metric.SquaredDistance(points[i]))!.Label);
}
