using System.Buffers;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Reduction;

/// <summary>Means and covariances of some of the points.</summary>
internal static class Moments
{
    private const int Batch = 64;

    public static double[] Mean(Points points, int[] members)
    {
        double[] sum = new double[points.Dimension];
        foreach (int member in members)
            Vectors.Add(points[member], sum);
        return Array.ConvertAll(sum, total => total / members.Length);
    }

    /// <summary>
    /// The covariance about <paramref name="centre"/>, row by row. Weights, if any, are one a member and sum to 1.
    /// </summary>
    public static double[] Covariance(Points points, int[] members, double[] centre, double[]? weights, Workers workers)
    {
        int dimension = points.Dimension, width = Products.Padded<double>(dimension);
        Require.WithinLimit(dimension, Pca.MaxDimension, "a covariance", "coordinates");
        double[] scatter = workers.Sum(members.Length, (first, end) =>
        {
            double[] part = new double[dimension * width], offsets = ArrayPool<double>.Shared.Rent(Batch * width);
            Array.Clear(offsets);
            for (int start = first; start < end; start += Batch)
            {
                int count = Math.Min(Batch, end - start);
                for (int i = 0; i < count; i++)
                {
                    Span<double> offset = offsets.AsSpan(i * width, dimension);
                    Vectors.Subtract(points[members[start + i]], centre, offset);
                    if (weights is not null)
                        Vectors.Scale(offset, Math.Sqrt(weights[start + i]));
                }
                Products.AddScatter(offsets.AsSpan(0, count * width), dimension, part);
            }
            ArrayPool<double>.Shared.Return(offsets);
            return part;
        });
        return Mirror(scatter, dimension, width, weights is null ? members.Length : 1);
    }

    /// <summary>The whole symmetric matrix, divided, from the padded rows of its upper half.</summary>
    public static double[] Mirror(double[] upper, int dimension, int width, int divisor)
    {
        double[] whole = new double[dimension * dimension];
        for (int row = 0; row < dimension; row++)
        {
            for (int column = row; column < dimension; column++)
                whole[row * dimension + column] = whole[column * dimension + row] = upper[row * width + column] / divisor;
        }
        return whole;
    }
}
