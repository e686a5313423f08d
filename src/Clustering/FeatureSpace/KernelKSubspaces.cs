using OmegaK.Clustering.FeatureSpace;
using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>k-subspaces in a kernel's feature space: clusters along curves and surfaces.</summary>
/// <param name="k">The number of clusters.</param>
/// <param name="dimension">The subspaces' dimension in the feature space.</param>
public sealed class KernelKSubspaces(int k, int dimension) : KernelClusterer(k, maxRank: 128)
{
    /// <summary>The subspaces' dimension in the feature space.</summary>
    public int Dimension { get; } = Require.AtLeast(dimension, 0);

    private protected override ClusterModel Fit(FeatureMap map, Workers workers) =>
        FitDiscs(map, Dimension, bounded: false, workers);
}
