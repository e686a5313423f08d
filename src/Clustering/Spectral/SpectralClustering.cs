using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Spectral;

namespace OmegaK.Clustering;

/// <summary>Spectral clustering: cuts a graph of the points where it is thinnest. For connected clusters of any shape.</summary>
/// <remarks>Neighbours in up to ten coordinates are found by a tree. Other graphs take time for every pair of points.</remarks>
public sealed record SpectralClustering : Clusterer
{
    /// <summary>Creates the method.</summary>
    /// <param name="k">The number of clusters, or null to take it, up to 15, from the gap in the Laplacian's eigenvalues.</param>
    public SpectralClustering(int? k = null) => K = Require.AtLeast(k, 1);

    /// <summary>The number of clusters, or null if the eigengap chooses it.</summary>
    public int? K { get; }

    /// <summary>How the points are joined. The default is to their ten nearest neighbours.</summary>
    public SimilarityGraph Graph { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } =
        SimilarityGraph.Nearest();

    /// <summary>The Laplacian. The default is that of the random walk.</summary>
    public Laplacian Laplacian { get; init; }

    /// <inheritdoc/>
    public override SpectralPartition Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        Require.EnoughPoints(points, K ?? 1);
        Graph graph = Graph.Build(points, workers);
        Bridges.Add(graph, points, K, workers);
        return SpectralCut.Of(graph, K, Laplacian, Seed, workers);
    }

    /// <summary>Cuts a graph of your own, of at most 5,000 vertices. <see cref="Graph"/> plays no part.</summary>
    /// <param name="similarities">The weight of each edge, or 0 for none. The diagonal is ignored.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// The matrix is not square and symmetric, or a weight is negative or too large.
    /// </exception>
    public SpectralPartition Cut(double[,] similarities, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(similarities);
        int count = similarities.GetLength(0);
        Require.WithinLimit(count, Spectral.Graph.MaxDensePoints, "a matrix of similarities");
        if (count < (K ?? 1) || similarities.GetLength(1) != count)
            throw new ArgumentException("the similarities must be a square matrix, with at least a row for each cluster");

        var workers = new Workers(Threads, cancellationToken);
        return SpectralCut.Of(Spectral.Graph.Dense(count, Weight, workers.Alone), K, Laplacian, Seed, workers);

        double Weight(int a, int b) =>
            similarities[a, b] is >= 0 and <= Points.MaxValue && similarities[a, b] == similarities[b, a]
            ? similarities[a, b]
            : throw new ArgumentException($"the similarity of {a} and {b} must be from 0 to 1e15, and the same both ways");
    }
}
