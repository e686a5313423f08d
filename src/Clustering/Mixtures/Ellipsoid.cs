using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Mixtures;

/// <summary>
/// A centre and a positive definite covariance, factorised so that Mahalanobis distances are one matrix product.
/// </summary>
internal sealed class Ellipsoid
{
    private const int Batch = 24;

    private readonly double[] _whitening;
    private readonly int _width;

    /// <param name="centre">The centre.</param>
    /// <param name="covariance">Row by row. It is kept, and changed.</param>
    /// <param name="floors">A variance above 0 to add to each coordinate's.</param>
    public Ellipsoid(double[] centre, double[] covariance, double[] floors)
    {
        int size = centre.Length;
        for (int i = 0; i < size; i++)
            covariance[i * size + i] += floors[i];
        (Centre, Covariance, _width) = (centre, covariance, Products.Padded<double>(size));

        double[][] lower = Cholesky(covariance, floors);
        LogDeterminant = 2 * lower.Sum(row => Math.Log(row[^1]));
        _whitening = new double[size * _width];
        for (int i = 0; i < size; i++)
            SolveForAxis(lower, i, _whitening.AsSpan(i * _width, size));
    }

    public double[] Centre { get; }

    public double[] Covariance { get; }

    public double LogDeterminant { get; }

    /// <summary>An entry of the covariance's inverse.</summary>
    public double Precision(int row, int column) =>
        Vectors.Dot(_whitening.AsSpan(row * _width, _width), _whitening.AsSpan(column * _width, _width));

    /// <summary>A vector in the coordinates in which the covariance is the identity.</summary>
    public double[] Whiten(double[] vector)
    {
        double[] whitened = new double[_width];
        Products.Multiply<double>(vector, vector.Length, _whitening, whitened);
        return whitened[..vector.Length];
    }

    /// <summary>The squared Mahalanobis distances of consecutive points.</summary>
    public double[] Measure(Points points, int first, int end)
    {
        int size = Centre.Length;
        double[] distances = new double[end - first], offsets = new double[Batch * size], whitened = new double[Batch * _width];
        for (int start = first; start < end; start += Batch)
        {
            int count = Math.Min(Batch, end - start);
            for (int i = 0; i < count; i++)
                Vectors.Subtract(points[start + i], Centre, offsets.AsSpan(i * size, size));
            Products.Multiply<double>(offsets.AsSpan(0, count * size), size, _whitening, whitened);
            for (int i = 0; i < count; i++)
            {
                ReadOnlySpan<double> row = whitened.AsSpan(i * _width, _width);
                distances[start - first + i] = Vectors.Dot(row, row);
            }
        }
        return distances;
    }

    /// <summary>
    /// The rows of L, where L Lᵀ is the matrix. No pivot can be below its floor but by rounding, so none is let.
    /// </summary>
    private static double[][] Cholesky(double[] matrix, double[] floors)
    {
        int size = floors.Length;
        double[][] lower = new double[size][];
        for (int i = 0; i < size; i++)
        {
            double[] row = lower[i] = new double[i + 1];
            for (int j = 0; j <= i; j++)
            {
                double rest = matrix[i * size + j] - Vectors.Dot(row.AsSpan(0, j), lower[j].AsSpan(0, j));
                row[j] = j < i ? rest / lower[j][j] : Math.Sqrt(Math.Max(rest, floors[i]));
            }
        }
        return lower;
    }

    private static void SolveForAxis(double[][] lower, int axis, Span<double> solution)
    {
        for (int i = axis; i < lower.Length; i++)
            solution[i] = ((i == axis ? 1 : 0) - Vectors.Dot(lower[i].AsSpan(0, i), solution[..i])) / lower[i][i];
    }
}
