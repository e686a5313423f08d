using OmegaK.Clustering.Centres;
using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>Lloyd's k-means: each cluster is the points nearest to its mean. For round clusters of like size.</summary>
public sealed record KMeans : IterativeClusterer
{
    /// <summary>Creates the method.</summary>
    /// <param name="k">The number of clusters.</param>
    public KMeans(int k) : base(k) { }

    /// <inheritdoc/>
    public override KMeansModel Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        return BestOfStarts(points, workers, new CentreFitter(points, workers));
    }
}
