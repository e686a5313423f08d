using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Spectral;

namespace OmegaK.Clustering;

/// <summary>Finds the coordinates that carry the clusters. Each is standardised first, so its units do not matter.</summary>
public static class FeatureSelection
{
    /// <summary>
    /// The filter model, which needs no clustering: the coordinates that change least between neighbouring points, for their
    /// variance (the Laplacian score), best first.
    /// </summary>
    /// <param name="threads">The most threads to use, or 0 for one a core. It never changes the result.</param>
    public static int[] Filter(Points points, int count, int threads = 0, CancellationToken cancellationToken = default)
    {
        Points standard = Standardised(points, count);
        var workers = new Workers(threads, cancellationToken);
        Graph graph = SimilarityGraph.Nearest().Build(standard, workers);
        double[] variances = standard.Variances();
        double[] scores = workers.Map(points.Dimension, column => variances[column] == 0 ? double.PositiveInfinity
            : graph.Edges.Select((edges, from) => edges.Sum(edge =>
                edge.Weight * Math.Pow(standard[from][column] - standard[edge.To][column], 2))).Sum());
        return [.. Enumerable.Range(0, points.Dimension).OrderBy(column => scores[column]).Take(count)];
    }

    /// <summary>
    /// The wrapper model: adds one coordinate at a time, the one with which the method's clusters have the highest
    /// silhouette. It fits the method about count × dimension times.
    /// </summary>
    public static int[] Wrapper(Points points, int count, Clusterer method, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(method);
        Points standard = Standardised(points, count);
        double[] variances = standard.Variances();
        var chosen = new List<int>();
        while (chosen.Count < count)
            chosen.Add(Enumerable.Range(0, points.Dimension).Except(chosen).MaxBy(Merit));
        return [.. chosen];

        double Merit(int column)
        {
            if (variances[column] == 0)
                return double.NegativeInfinity;
            Points view = standard.Columns(chosen.Append(column));
            return Silhouette.OfSample(view, [method.Fit(view, cancellationToken)],
                new Workers(method.Threads, cancellationToken))[0];
        }
    }

    private static Points Standardised(Points points, int count)
    {
        ArgumentNullException.ThrowIfNull(points);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Require.AtLeast(count, 1), points.Dimension, nameof(count));
        return points.Standardised();
    }
}
