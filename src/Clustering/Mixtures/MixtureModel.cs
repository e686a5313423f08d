using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Mixtures;

namespace OmegaK.Clustering;

/// <summary>A mixture of Gaussians. A point's label is its likeliest one, so a cluster can be empty.</summary>
public sealed class MixtureModel : ClusterModel
{
    private const int Run = 480;

    private readonly Ellipsoid[] _gaussians;
    private readonly double[] _proportions;

    internal MixtureModel(Outcome outcome, Ellipsoid[] gaussians, double[] proportions)
        : base(outcome, gaussians[0].Centre.Length) => (_gaussians, _proportions) = (gaussians, proportions);

    /// <summary>Each Gaussian's share of the points.</summary>
    public IReadOnlyList<double> Proportions => _proportions;

    /// <summary>Each Gaussian's mean.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Centres => Array.ConvertAll(_gaussians, gaussian => gaussian.Centre);

    /// <summary>The Bayesian information criterion. Of fits with different k, the lowest is to be preferred.</summary>
    public double Bic
    {
        get
        {
            double dimension = _gaussians[0].Centre.Length, each = 1 + dimension + dimension * (dimension + 1) / 2;
            return 2 * Energy + (ClusterCount * each - 1) * Math.Log(Labels.Count);
        }
    }

    /// <summary>A copy of one Gaussian's covariance.</summary>
    public double[,] Covariance(int cluster)
    {
        Ellipsoid gaussian = _gaussians[cluster];
        double[,] matrix = new double[gaussian.Centre.Length, gaussian.Centre.Length];
        Buffer.BlockCopy(gaussian.Covariance, 0, matrix, 0, matrix.Length * sizeof(double));
        return matrix;
    }

    /// <summary>For each point, the probability that it came from each Gaussian.</summary>
    public double[][] Probabilities(Points points, CancellationToken cancellationToken = default) =>
        Expect(points, _gaussians, _proportions, Begin(points, cancellationToken)).Shares;

    /// <summary>The logarithm of the mixture's density at each point.</summary>
    public double[] LogDensities(Points points, CancellationToken cancellationToken = default) =>
        Expect(points, _gaussians, _proportions, Begin(points, cancellationToken)).LogDensities;

    internal static (double[][] Shares, double[] LogDensities) Expect(
        Points points, Ellipsoid[] gaussians, double[] proportions, Workers workers)
    {
        double[][] shares = new double[points.Count][];
        double[] logDensities = new double[points.Count];
        double[] peaks = [.. gaussians.Zip(proportions, (gaussian, proportion) =>
            Math.Log(proportion) - (gaussian.LogDeterminant + points.Dimension * Math.Log(Math.Tau)) / 2)];
        workers.ForRuns(points.Count, Run, (first, end) =>
        {
            double[][] distances = Array.ConvertAll(gaussians, gaussian => gaussian.Measure(points, first, end));
            for (int i = first; i < end; i++)
            {
                shares[i] = new double[gaussians.Length];
                for (int j = 0; j < gaussians.Length; j++)
                    shares[i][j] = peaks[j] - distances[j][i - first] / 2;
                logDensities[i] = Softmax.InPlace(shares[i]);
            }
        });
        return (shares, logDensities);
    }

    private protected override int[] Nearest(Points points, Workers workers) =>
        Array.ConvertAll(Expect(points, _gaussians, _proportions, workers).Shares, shares => Vectors.IndexOfMax(shares));
}
