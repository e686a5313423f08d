using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering;

/// <summary>
/// Robust PCA, by principal component pursuit: the points are taken as a matrix of low rank plus a few errors of any size, and
/// the two are told apart by minimising the singular values of the one and the absolute values of the other.
/// </summary>
/// <remarks>An error shows only against the other coordinates of its point, so these should be many beside the rank.</remarks>
public static class RobustPca
{
    // The penalty on what neither part explains grows by this much a round. Faster growth stops short of the minimum.
    private const double Growth = 1.2;

    // The rounds end when this share of the matrix's norm is unexplained, which is near the points' own rounding.
    private const double Tolerance = 1e-6;
    private const int MaxIterations = 200;

    /// <summary>The part of low rank: the points without their errors. <see cref="Pca.Fit"/> gives its axes.</summary>
    /// <param name="threads">The most threads to use, or 0 for one a core. It never changes the result.</param>
    /// <exception cref="ArgumentException">Points and coordinates both number over <see cref="Pca.MaxDimension"/>.</exception>
    public static Points LowRank(Points points, int threads = 0, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(points);
        var workers = new Workers(threads, cancellationToken);
        Require.WithinLimit(Math.Min(points.Count, points.Dimension), Pca.MaxDimension, "robust PCA", "points or coordinates");

        // The errors would drag a mean along.
        double[] medians = workers.Map(points.Dimension, j =>
            (double)Enumerable.Range(0, points.Count).Select(i => points[i][j]).Order().ElementAt(points.Count / 2));
        double[][] rows = [.. Enumerable.Range(0, points.Count).Select(points.Widened)];
        Array.ForEach(rows, row => Vectors.AddScaled(medians, -1, row));

        // The problem is the same for the transpose, and the work grows with the square of the number of rows.
        bool tall = points.Count > points.Dimension;
        double[][] low = Pursue(tall ? workers.Map(points.Dimension, j => Array.ConvertAll(rows, row => row[j])) : rows, workers);
        return Points.Create(points.Count, points.Dimension, (i, j) => medians[j] + (tall ? low[j][i] : low[i][j]));
    }

    /// <summary>The inexact method of augmented Lagrange multipliers, by Lin, Chen and Ma.</summary>
    private static double[][] Pursue(double[][] matrix, Workers workers)
    {
        double norm = Math.Sqrt(matrix.Sum(row => Vectors.Dot(row, row))), errorWeight = 1 / Math.Sqrt(matrix[0].Length);
        double[][] low = Zeros(), multipliers = Zeros(), withoutErrors = Zeros();
        double threshold = norm, unexplained = norm;
        for (int round = 0; round < MaxIterations && unexplained > Tolerance * norm; round++, threshold /= Growth)
        {
            // The multipliers are held divided by the penalty, which is 1 / threshold.
            double cut = errorWeight * threshold;
            workers.For(matrix.Length, i =>
            {
                for (int j = 0; j < matrix[i].Length; j++)
                    withoutErrors[i][j] = low[i][j] + Math.Clamp(matrix[i][j] + multipliers[i][j] - low[i][j], -cut, cut);
            });
            low = Matrices.WithSingularValues(withoutErrors, value => Math.Max(0, value - threshold), workers);
            unexplained = Math.Sqrt(workers.Map(matrix.Length, i => Update(multipliers[i], withoutErrors[i], low[i])).Sum());
        }
        return low;

        double[][] Zeros() => Array.ConvertAll(matrix, row => new double[row.Length]);
    }

    /// <summary>Adds to a row's multipliers what neither part explains, and returns the square of that.</summary>
    private static double Update(double[] multipliers, double[] withoutErrors, double[] low)
    {
        double squares = 0;
        for (int j = 0; j < low.Length; j++)
        {
            double next = withoutErrors[j] - low[j];
            squares += (next - multipliers[j]) * (next - multipliers[j]);
            multipliers[j] = next / Growth;
        }
        return squares;
    }
}
