using OmegaK.Clustering.FeatureSpace;
using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>k-subspaces in a kernel's feature space: clusters along curves and surfaces.</summary>
public sealed record KernelKSubspaces : KernelClusterer
{
    /// <summary>Creates the method.</summary>
    /// <param name="k">The number of clusters.</param>
    /// <param name="dimension">The subspaces' dimension in the feature space.</param>
    public KernelKSubspaces(int k, int dimension) : base(k, maxRank: 128) => Dimension = Require.AtLeast(dimension, 0);

    /// <summary>The subspaces' dimension in the feature space.</summary>
    public int Dimension { get; }

    private protected override ClusterModel Fit(FeatureMap map, Workers workers) =>
        FitDiscs(map, Dimension, bounded: false, workers);
}
