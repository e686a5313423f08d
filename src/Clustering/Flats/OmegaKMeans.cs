using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Flats;

namespace OmegaK.Clustering;

/// <summary>
/// (ω,k)-means, by Spurek, Tabor and Misztal: each cluster is the points nearest to its flat by DIST_ω, and each flat is
/// its cluster's PCA. Weight on several dimensions lets the clusters differ in dimension; see <see cref="ErrorBudget"/>.
/// </summary>
public record OmegaKMeans : IterativeClusterer
{
    /// <summary>Creates the method.</summary>
    /// <param name="k">The number of clusters.</param>
    /// <param name="weights">ω, the weight of each dimension.</param>
    public OmegaKMeans(int k, Weights weights) : base(k) => Weights = weights ?? throw new ArgumentNullException(nameof(weights));

    /// <summary>ω, the weight of each dimension.</summary>
    public Weights Weights { get; }

    /// <summary>Whether every flat must pass through the origin, as a linear subspace does.</summary>
    public bool ThroughOrigin { get; init; }

    /// <inheritdoc/>
    public sealed override FlatModel Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        Require.RoomForFlats(points, Weights.Values.TakeWhile(weight => weight == 0).Count());
        return BestOfStarts(points, workers, new FlatFitter(points, Weights, ThroughOrigin, workers));
    }
}
