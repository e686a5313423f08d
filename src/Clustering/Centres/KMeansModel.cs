using OmegaK.Clustering.Centres;
using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>Clusters around centres.</summary>
public sealed class KMeansModel : ClusterModel
{
    private readonly double[][] _centres;

    internal KMeansModel(Outcome outcome, double[][] centres) : base(outcome, centres[0].Length) => _centres = centres;

    /// <summary>The mean of each cluster.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Centres => _centres;

    private protected override int[] Nearest(Points points, Workers workers) =>
        new CentreSearch(points, workers).Nearest(_centres, null).Labels;
}
