using System.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Reduction;

/// <summary>Eigenvalues, largest first, and unit eigenvectors of a symmetric matrix that is given row by row.</summary>
internal static class SymmetricEigen
{
    // Given a singular matrix, MathNet can return eigenvectors that are not orthogonal. Raising the diagonal by this
    // much of its mean, and a little more, prevents that and moves no eigenvector.
    private const double RelativeGuard = 1e-9, AbsoluteGuard = 1e-6;

    // An eigenvalue this far below the trace is rounding, and counts as 0.
    private const double Negligible = 1e-14;

    public static (double[] Values, double[][] Vectors) OfCovariance(double[] covariance, int size)
    {
        double mean = Enumerable.Range(0, size).Average(i => covariance[i * size + i]);
        // Data in very small units is scaled up first, or the guard would swamp it.
        double unit = mean is > 0 and < 1 ? mean : 1, guard = RelativeGuard * mean / unit + AbsoluteGuard;
        double[] guarded = Array.ConvertAll(covariance, entry => entry / unit);
        for (int i = 0; i < size; i++)
            guarded[i * size + i] += guard;

        (double[] values, double[][] vectors) = Of(guarded, size);
        double floor = Negligible * size * (mean / unit + guard);
        return (Array.ConvertAll(values, value => value - guard > floor ? (value - guard) * unit : 0), vectors);
    }

    public static (double[] Values, double[][] Vectors) Of(double[] matrix, int size)
    {
        double[] columns = new double[size * size];
        var values = new Complex[size];
        ManagedLinearAlgebraProvider.Instance.EigenDecomp(true, size, matrix, columns, values, new double[size * size]);

        int[] order = [.. Enumerable.Range(0, size).OrderByDescending(i => values[i].Real)];
        return ([.. order.Select(i => values[i].Real)],
            [.. order.Select(i => Oriented(columns.AsSpan(i * size, size).ToArray()))]);
    }

    /// <summary>An eigenvector's sign is arbitrary; this makes its largest entry positive.</summary>
    public static double[] Oriented(double[] vector)
    {
        double least = 0, most = 0;
        foreach (double entry in vector)
            (least, most) = (double.MinNative(least, entry), double.MaxNative(most, entry));
        if (-least > most)
            Vectors.Scale(vector, -1);
        return vector;
    }
}
