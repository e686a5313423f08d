using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering;

/// <summary>An inner product in a feature space, where curved clusters can be round or flat.</summary>
public sealed class Kernel
{
    // Narrow enough that a cluster inside a ring looks compact, wide enough that the ring hangs together.
    private const double DefaultWidth = 0.5;

    private readonly Func<Points, Function> _bind;

    /// <summary>Wraps a function of your own. It must be symmetric, positive semi-definite and safe on many threads.</summary>
    public Kernel(Func<ReadOnlySpan<float>, ReadOnlySpan<float>, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        _bind = _ => other =>
        {
            float[] copy = other.ToArray();
            return point => function(point, copy);
        };
    }

    private Kernel(Func<Points, Function> bind) => _bind = bind;

    /// <summary>The kernel with its second point fixed.</summary>
    internal delegate Func<ReadOnlySpan<float>, double> Function(ReadOnlySpan<float> other);

    /// <summary>exp(-|x - y|² / 2σ²).</summary>
    /// <param name="sigma">By default, half the points' root-mean-square distance from their mean.</param>
    public static Kernel Gaussian(double? sigma = null)
    {
        Require.Positive(sigma);
        return new((Points points) => other =>
        {
            double width = sigma ?? DefaultWidth * Spread(points);
            double[] centre = Offset(other, new double[other.Length]);
            return point => Math.Exp(-0.5 * Vectors.SquaredDistance(point, centre) / width / width);
        });
    }

    /// <summary>(x·y + 1)^degree, after the points are moved to mean 0 and scaled to a mean squared length of 1.</summary>
    /// <param name="degree">
    /// From 1 to 10. With 2, every conic section lies in a flat; with 1, the method is the linear one.
    /// </param>
    public static Kernel Polynomial(int degree = 2)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Require.AtLeast(degree, 1), 10);
        return new((Points points) => other =>
        {
            double[] mean = [.. points.Mean], direction = Offset(other, mean);
            Vectors.Scale(direction, Math.Pow(Spread(points), -2));
            return point => Math.Pow(Vectors.Dot(Offset(point, mean), direction) + 1, degree);
        });
    }

    /// <summary>The kernel with whatever it takes from the data's scale filled in.</summary>
    internal Function For(Points points) => _bind(points);

    private static double Spread(Points points) => points.TotalError > 0 ? Math.Sqrt(points.TotalError / points.Count) : 1;

    private static double[] Offset(ReadOnlySpan<float> point, double[] centre)
    {
        double[] offset = new double[centre.Length];
        Vectors.Subtract(point, centre, offset);
        return offset;
    }
}
