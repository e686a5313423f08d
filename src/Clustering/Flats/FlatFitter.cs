using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering.Flats;

/// <summary>The two steps of (ω,k)-means: a PCA of each cluster, and each point to its nearest flat by DIST_ω.</summary>
internal sealed class FlatFitter(Points points, Weights weights, bool throughOrigin, Workers workers) : ShapeFitter<FlatModel>
{
    private Cluster[] _clusters = [];

    public override int[] FirstLabels(Draw draw) => draw.IsAlternate && weights.MaxDimension > 0
        ? LocalFlats.FirstLabels(draw, _ => weights, throughOrigin)
        : Starts.AroundPoints(draw);

    public override void Refit(int[] labels, int k, bool first) =>
        _clusters = Pca.FitEach(points, labels, k, throughOrigin, workers, weights.MaxDimension);

    public override Assignment Assign(int[] labels) =>
        FlatGauge.Nearest(points, _clusters.Select(cluster => new FlatGauge(cluster.Flat, weights)), labels, workers);

    public override FlatModel Model(Outcome outcome) => new(outcome, _clusters, weights);
}
