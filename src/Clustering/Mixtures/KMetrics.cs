using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Flats;
using OmegaK.Clustering.Mixtures;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering;

/// <summary>
/// k-metrics: each cluster has a centre c and its own metric, (x - c)ᵀA(x - c), with the determinant of A held at 1. A round
/// cluster gets the metric of k-means and a thin one nearly that of k-flats, so no dimension has to be given.
/// </summary>
public sealed record KMetrics : IterativeClusterer
{
    /// <summary>Creates the method.</summary>
    /// <param name="k">The number of clusters.</param>
    public KMetrics(int k) : base(k) { }

    /// <inheritdoc/>
    public override MetricModel Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        return BestOfStarts(points, workers, new Fitter(points, workers));
    }

    private sealed class Fitter(Points points, Workers workers) : ShapeFitter<MetricModel>
    {
        private readonly double[] _floors = VarianceFloors.Of(points, workers);
        private readonly EllipsoidStarts _starts = new(points);
        private Ellipsoid[] _shapes = [];

        public override int[] FirstLabels(Draw draw) => draw.IsAlternate && points.Dimension > 1
            ? LocalFlats.FirstLabels(draw, _ => Weights.Dimensions(1, points.Dimension / 2), throughOrigin: false)
            : _starts.FirstLabels(draw);

        public override void Refit(int[] labels, int k, bool first)
        {
            int[][] members = Labelling.Members(labels, k);
            _shapes = workers.Map(k, i =>
            {
                double[] mean = Moments.Mean(points, members[i]);
                return new Ellipsoid(mean, Moments.Covariance(points, members[i], mean, null, workers.Alone), _floors);
            });
        }

        public override Assignment Assign(int[] labels) => MetricModel.Assign(points, _shapes, _floors, labels, workers);

        public override MetricModel Model(Outcome outcome) => new(outcome, _shapes, _floors);
    }
}
