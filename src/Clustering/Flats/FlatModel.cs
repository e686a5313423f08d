using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Flats;

namespace OmegaK.Clustering;

/// <summary>Clusters around flats.</summary>
public sealed class FlatModel : ClusterModel
{
    internal FlatModel(Outcome outcome, Cluster[] clusters, Weights weights) : base(outcome, clusters[0].Flat.Centre.Count) =>
        (Clusters, Weights) = (clusters, weights);

    /// <summary>Each cluster's centre, axes and eigenvalues.</summary>
    public IReadOnlyList<Cluster> Clusters { get; }

    /// <summary>The ω by which distances are measured.</summary>
    public Weights Weights { get; }

    private protected override int[] Nearest(Points points, Workers workers) =>
        FlatGauge.Nearest(points, Clusters.Select(cluster => new FlatGauge(cluster.Flat, Weights)), null, workers).Labels;
}
