using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Reduction;

/// <summary>Work on a matrix that is held as its rows, which should be few and may be long.</summary>
internal static class Matrices
{
    /// <summary>The inner product of every pair of rows, row by row.</summary>
    public static double[] Gram(double[][] rows, Workers workers)
    {
        double[] gram = new double[rows.Length * rows.Length];
        workers.For(rows.Length, a =>
        {
            for (int b = 0; b <= a; b++)
                gram[a * rows.Length + b] = gram[b * rows.Length + a] = Vectors.Dot(rows[a], rows[b]);
        });
        return gram;
    }

    /// <summary>The sum of the rows, each times its weight.</summary>
    public static double[] Combine(double[][] rows, double[] weights)
    {
        double[] sum = new double[rows[0].Length];
        for (int i = 0; i < rows.Length; i++)
            Vectors.AddScaled(rows[i], weights[i], sum);
        return sum;
    }

    /// <summary>The matrix whose singular vectors are the same, and whose singular values above 0 are changed.</summary>
    public static double[][] WithSingularValues(double[][] rows, Func<double, double> change, Workers workers)
    {
        (double[] squares, double[][] axes) = SymmetricEigen.OfCovariance(Gram(rows, workers), rows.Length);
        double[] gains = [.. squares.Select(Math.Sqrt).Select(value => value > 0 ? change(value) / value : 0)];
        return workers.Map(rows.Length, i => Combine(rows, Combine(axes, [.. axes.Zip(gains, (axis, gain) => gain * axis[i])])));
    }
}
