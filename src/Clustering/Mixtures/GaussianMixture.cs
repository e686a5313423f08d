using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Mixtures;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering;

/// <summary>A mixture of Gaussians with full covariances, by expectation-maximisation. For ellipsoids that may overlap.</summary>
/// <remarks>
/// The energy is the negative log-likelihood, and the tolerance is in nats a point. Each start is a fit of k-means: to the
/// points as they are, to standardised ones or to whitened ones in turn, so that no one choice of units decides the result.
/// </remarks>
public sealed record GaussianMixture : IterativeClusterer
{
    /// <summary>Creates the method for k Gaussians, with a tolerance of 1e-4.</summary>
    public GaussianMixture(int k) : base(k) => Tolerance = 1e-4;

    /// <inheritdoc/>
    public override MixtureModel Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        return BestOfStarts(points, workers, new Fitter(points, workers));
    }

    private sealed class Fitter(Points points, Workers workers) : ShapeFitter<MixtureModel>
    {
        // A point with a smaller share in a Gaussian is left out of its covariance, which saves most of the work.
        private const double Negligible = 1e-9;

        private readonly double[] _floors = VarianceFloors.Of(points, workers);
        private readonly EllipsoidStarts _starts = new(points);
        private Ellipsoid[] _gaussians = [];
        private double[] _proportions = [];
        private double[][] _shares = [];
        private int[] _likeliest = [];

        public override int[] FirstLabels(Draw draw) => _starts.FirstLabels(draw);

        public override void Refit(int[] labels, int k, bool first)
        {
            if (first)
                _shares = [.. labels.Select(label => Enumerable.Range(0, k).Select(i => i == label ? 1.0 : 0).ToArray())];
            _proportions = workers.Map(k, i => _shares.Sum(shares => shares[i]) / points.Count);
            _gaussians = workers.Map(k, FitGaussian);
        }

        public override Assignment Assign(int[] labels)
        {
            (_shares, double[] logDensities) = MixtureModel.Expect(points, _gaussians, _proportions, workers);
            _likeliest = Array.ConvertAll(_shares, shares => Vectors.IndexOfMax(shares));

            // The shares are the state of the fit. The hard labels stand still, and only carry each point's energy.
            var assignment = new Assignment(points.Count, labels);
            for (int i = 0; i < points.Count; i++)
                assignment.Offer(i, labels[i], -logDensities[i]);
            return assignment;
        }

        public override MixtureModel Model(Outcome outcome) =>
            new(outcome with { Labels = _likeliest }, _gaussians, _proportions);

        public override bool HasSettled(int[] labels, Assignment nearest) => false;

        public override double Scale(double energy) => points.Count;

        private Ellipsoid FitGaussian(int index)
        {
            int[] members = [.. Enumerable.Range(0, points.Count).Where(i => _shares[i][index] > Negligible)];
            if (members.Length == 0)
                return _gaussians[index];
            double[] weights = Array.ConvertAll(members, i => _shares[i][index]), mean = new double[points.Dimension];
            Vectors.Scale(weights, 1 / weights.Sum());

            // Summed as offsets from one point, a constant coordinate comes out exact.
            double[] anchor = points.Widened(members[0]), offset = new double[points.Dimension];
            for (int i = 0; i < members.Length; i++)
            {
                Vectors.Subtract(points[members[i]], anchor, offset);
                Vectors.AddScaled(offset, weights[i], mean);
            }
            Vectors.AddScaled(anchor, 1, mean);
            return new Ellipsoid(mean, Moments.Covariance(points, members, mean, weights, workers.Alone), _floors);
        }
    }
}
