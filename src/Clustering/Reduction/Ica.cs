using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering;

/// <summary>
/// Independent component analysis, by FastICA: the leading principal coordinates are scaled to variance 1, and then turned
/// until each is as far from Gaussian as it can be. That undoes a linear mixing of independent sources.
/// </summary>
public sealed class Ica
{
    private const int MaxIterations = 500;

    // The fit ends when no component turns by an angle whose cosine is further than this from 1.
    private const double Tolerance = 1e-10;

    // The mean of log cosh over a standard Gaussian.
    private const double GaussianContrast = 0.3745672075;

    private readonly Flat _unmixing;

    private Ica(Flat unmixing, bool converged) => (_unmixing, Converged) = (unmixing, converged);

    /// <summary>For each component, the least Gaussian first, the weights that make it from a centred point.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Unmixing => _unmixing.Basis;

    /// <summary>False if the components were still turning after 500 rounds, as they may if two sources are Gaussian.</summary>
    public bool Converged { get; }

    /// <summary>Finds <paramref name="dimension"/> components.</summary>
    /// <param name="seed">Fixes the start.</param>
    /// <param name="threads">The most threads to use, or 0 for one a core. It never changes the result.</param>
    /// <exception cref="ArgumentException">The points span fewer dimensions.</exception>
    public static Ica Fit(
        Points points, int dimension, int seed = 0, int threads = 0, CancellationToken cancellationToken = default)
    {
        var workers = new Workers(threads, cancellationToken);
        Cluster principal = LeadingAxes.Of(points, Require.AtLeast(dimension, 1), workers);
        double[][] whitening = [.. principal.Flat.Basis.Zip(principal.Eigenvalues, (axis, variance) =>
            axis.Select(entry => entry / Math.Sqrt(variance)).ToArray())];
        double[] centre = [.. principal.Flat.Centre];
        Points whitened = Flat.Wrap(centre, whitening).Coordinates(points);
        double[][] white = workers.Map(dimension, j =>
            Enumerable.Range(0, points.Count).Select(i => (double)whitened[i][j]).ToArray());

        (double[][] turn, bool converged) = Turn(white, new SeededRandom(seed), workers);
        double[][] unmixing = [.. turn.OrderByDescending(row => Contrast(Matrices.Combine(white, row)))
            .Select(row => Matrices.Combine(whitening, row))];
        Array.ForEach(unmixing, row => Vectors.Scale(row, Math.Sign(row.MaxBy(Math.Abs))));
        return new(Flat.Wrap(centre, unmixing), converged);
    }

    /// <summary>Each point's components. Over the fitted points, each has mean 0 and variance 1.</summary>
    /// <exception cref="ArgumentException">The points differ in dimension from those that were fitted.</exception>
    public Points Coordinates(Points points) => _unmixing.Coordinates(points);

    private static (double[][] Rows, bool Converged) Turn(double[][] white, SeededRandom random, Workers workers)
    {
        double[][] rows = Orthonormal([.. white.Select(_ => white.Select(_ => random.NextGaussian()).ToArray())]);
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            double[][] before = rows;
            rows = Orthonormal(workers.Map(before.Length, i => NewtonStep(white, before[i])));
            if (rows.Zip(before).All(pair => 1 - Math.Abs(Vectors.Dot(pair.First, pair.Second)) < Tolerance))
                return (rows, true);
        }
        return (rows, false);

        // The nearest orthonormal rows, which favours none of them as Gram-Schmidt would.
        double[][] Orthonormal(double[][] matrix) => Matrices.WithSingularValues(matrix, _ => 1, workers.Alone);
    }

    /// <summary>E[z tanh(w·z)] - E[tanh′(w·z)] w.</summary>
    private static double[] NewtonStep(double[][] white, double[] row)
    {
        double[] squashed = Array.ConvertAll(Matrices.Combine(white, row), Math.Tanh);
        double slope = 1 - Vectors.Dot(squashed, squashed) / squashed.Length;
        return [.. white.Zip(row, (coordinate, weight) => Vectors.Dot(coordinate, squashed) / squashed.Length - slope * weight)];
    }

    /// <summary>How far a component is from Gaussian. This form of log cosh cannot overflow.</summary>
    private static double Contrast(double[] component) =>
        Math.Abs(component.Select(Math.Abs).Average(size => size + Math.Log((1 + Math.Exp(-2 * size)) / 2)) - GaussianContrast);
}
