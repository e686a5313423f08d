using OmegaK.Clustering.Centres;
using OmegaK.Clustering.FeatureSpace;
using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>k-means in a kernel's feature space. It can part a cluster from a ring around it.</summary>
/// <param name="k">The number of clusters.</param>
public sealed class KernelKMeans(int k) : KernelClusterer(k, maxRank: 512)
{
    private protected override ClusterModel Fit(FeatureMap map, Workers workers) =>
        BestOfStarts(map, workers, new CentreFitter(map.Features, workers));
}
