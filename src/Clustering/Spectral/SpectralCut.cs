using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Spectral;

/// <summary>Cuts a graph: embeds its vertices by the Laplacian's lowest eigenvectors, and runs k-means on them.</summary>
internal static class SpectralCut
{
    /// <summary>The most clusters that the eigengap can find.</summary>
    public const int MostClusters = 15;

    /// <summary>The most clusters that can be asked for, since the work grows with the cube of their number.</summary>
    private const int MaxK = 1000;

    public static SpectralPartition Of(Graph graph, int? k, Laplacian laplacian, int seed, Workers workers)
    {
        Require.WithinLimit(k ?? 0, MaxK, "a spectral cut", "clusters");

        // A large graph is numbered anew, so that a vertex's neighbours are in the cache when it is reached.
        int[]? ranks = graph.Count > Graph.MaxDensePoints ? graph.RanksByBreadth() : null;
        if (ranks is not null)
            graph = graph.Contracted(ranks, graph.Count);
        var matrix = new LaplacianMatrix(graph, normalised: laplacian != Laplacian.Unnormalised);
        int wanted = k ?? Math.Min(graph.Count / 2 + 1, MostClusters + 1);
        (double[] values, double[][] vectors) = LowestEigenvectors.Of(matrix, wanted, new SeededRandom(seed), workers);

        int count = k ?? Eigengap(values);
        var embedding = Points.FromRows((ranks ?? Enumerable.Range(0, graph.Count)).Select(Embed));
        KMeansModel model = new KMeans(count) { Seed = seed, Threads = workers.Threads }
            .Fit(embedding, workers.CancellationToken);
        return new SpectralPartition(Labelling.Renumber(model.Labels).Labels, count, values, embedding);

        double[] Embed(int vertex)
        {
            double[] row = [.. vectors.Take(count).Select(vector => vector[vertex] * matrix.Scales[vertex])];
            return laplacian == Laplacian.Symmetric ? Vectors.Normalised(row) : row;
        }
    }

    /// <summary>
    /// The number of eigenvalues, two or more, before the largest jump. It is taken as a ratio, because along a curved
    /// cluster the eigenvalues grow with the square of their index, and the last difference would always be the largest.
    /// </summary>
    private static int Eigengap(double[] values)
    {
        // Eigenvalues this far below the last one all count as 0.
        const double NearZero = 0.003;
        double floor = NearZero * values[^1] + double.Epsilon;
        return values.Length < 3
            ? values.Count(value => value <= floor)
            : Enumerable.Range(2, values.Length - 2).MaxBy(k => (values[k] + floor) / (values[k - 1] + floor));
    }
}
