using OmegaK.Clustering.Ensembles;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering;

/// <summary>
/// Fits a Gaussian mixture to each of many random projections, averages the probability that two points share a cluster,
/// and merges the points by that. For many dimensions, and at most <see cref="Consensus.MaxPoints"/> points.
/// </summary>
public sealed record RandomProjectionEnsemble : Clusterer
{
    // Without a k, each projection takes the number of Gaussians up to this that has the lowest BIC.
    private const int MostGaussians = 8;

    /// <summary>Creates the method.</summary>
    /// <param name="k">The number of clusters, or null to cut where the similarity of the merges drops most.</param>
    public RandomProjectionEnsemble(int? k = null) => K = Require.AtLeast(k, 1);

    /// <summary>The number of clusters, or null if the merges choose it.</summary>
    public int? K { get; }

    /// <summary>The number of projections. The default is 30.</summary>
    public int Projections { get; init => field = Require.AtLeast(value, 1); } = 30;

    /// <summary>The dimension of each projection, if the points have more. The default is 5.</summary>
    public int Dimension { get; init => field = Require.AtLeast(value, 1); } = 5;

    /// <summary>How each projection's matrix is drawn. The default is Gaussian.</summary>
    public ProjectionRule Rule { get; init; }

    /// <summary>How the points are merged. The default is the complete link.</summary>
    public Linkage Linkage { get; init; } = Linkage.Complete;

    /// <inheritdoc/>
    public override Partition Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        Require.EnoughPoints(points, K ?? 1);
        Require.WithinLimit(points.Count, Consensus.MaxPoints, "an ensemble of random projections");
        double[][][] fits = workers.Map(Projections, i => Shares(points, new SeededRandom(Seed, i).Next(), cancellationToken));

        double[][] joined = workers.Map(points.Count, point => fits.SelectMany(shares => shares[point]).ToArray());
        float[][] similarities = workers.Map(points.Count, a =>
            Array.ConvertAll(joined, other => (float)(Vectors.Dot(joined[a], other) / Projections)));
        return new Dendrogram(similarities, Linkage, cancellationToken).Cut(K);
    }

    private double[][] Shares(Points points, int seed, CancellationToken cancellationToken)
    {
        Points projected = RandomProjection.Apply(points, Math.Min(Dimension, points.Dimension), Rule, seed);
        return (K is { } given ? [given] : Enumerable.Range(1, Math.Min(MostGaussians, points.Count)))
            .Select(n => new GaussianMixture(n) { Seed = seed, Restarts = K is null ? 1 : 3, Tolerance = 1e-3, Threads = 1 })
            .Select(method => method.Fit(projected, cancellationToken))
            .MinBy(model => model.Bic)!.Probabilities(projected, cancellationToken);
    }
}
