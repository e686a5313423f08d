using OmegaK.Clustering.Centres;
using OmegaK.Clustering.FeatureSpace;
using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>k-means in a kernel's feature space. It can part a cluster from a ring around it.</summary>
public sealed record KernelKMeans : KernelClusterer
{
    /// <summary>Creates the method.</summary>
    /// <param name="k">The number of clusters.</param>
    public KernelKMeans(int k) : base(k, maxRank: 512) { }

    private protected override ClusterModel Fit(FeatureMap map, Workers workers) =>
        BestOfStarts(map, workers, new CentreFitter(map.Features, workers));
}
