using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering.Algebraic;

/// <summary>
/// The polynomials of one degree that are nearest to 0 on some points, which should have mean 0 and a spread near 1. On a union
/// of that many flats, their gradients at a point are the normals of that point's flat.
/// </summary>
/// <remarks>
/// Each is an eigenvector of Taubin's fit, Σp² over Σ|∇p|², whose eigenvalue is about the points' mean squared distance from
/// its zeros. With noise no rank says which of them vanish, so all are kept, and weighted by the inverse of that.
/// </remarks>
internal sealed class VanishingPolynomials
{
    // Squares below this share of the largest, or of the points' spread, are rounding.
    private const double Rounding = 1e-12;

    private readonly int[][] _monomials;
    private readonly double[][] _polynomials;

    public VanishingPolynomials(double[][] points, int degree, Workers workers)
    {
        int space = points[0].Length;
        _monomials = [.. Exponents(space, degree).Skip(1)];

        double[] slopes = new double[_monomials.Length * _monomials.Length];
        for (int axis = 0; axis < space; axis++)
            Vectors.AddScaled(Matrices.Gram(Tabulate(points, axis, workers), workers), 1, slopes);
        (double[] squares, double[][] axes) = SymmetricEigen.OfCovariance(slopes, _monomials.Length);
        double[][] unitSlope = [.. axes.Zip(squares).TakeWhile(each => each.Second > Rounding * squares[0])
            .Select(each => Array.ConvertAll(each.First, entry => entry / Math.Sqrt(each.Second)))];

        // Centring the values gives each polynomial its best constant term.
        double[][] values = Tabulate(points, axis: null, workers);
        values = workers.Map(unitSlope.Length, i => Centred(Matrices.Combine(values, unitSlope[i])));
        (double[] misfits, double[][] mixes) = SymmetricEigen.OfCovariance(Matrices.Gram(values, workers), values.Length);
        Noise = misfits[^1] + Rounding;
        _polynomials = workers.Map(mixes.Length, i =>
            Matrices.Combine(unitSlope, Array.ConvertAll(mixes[i], entry => entry * Noise / (misfits[i] + Rounding))));
    }

    /// <summary>About the points' mean squared distance from the zeros of the best polynomial, and above 0.</summary>
    public double Noise { get; }

    /// <summary>The number of a polynomial's coefficients.</summary>
    public static double Terms(int space, int degree) =>
        Enumerable.Range(1, space).Aggregate(1.0, (terms, i) => terms * (degree + (double)i) / i);

    /// <summary>Orthonormal directions at a point, from the steepest, with the polynomials' squared slope along each.</summary>
    public (double[] Slopes, double[][] Directions) Steepness(double[] point, Workers workers)
    {
        double[][] gradients = [.. Enumerable.Range(0, point.Length)
            .Select(axis => Array.ConvertAll(_monomials, exponents => Evaluate(exponents, point, axis)))
            .Select(derivatives => Array.ConvertAll(_polynomials, polynomial => Vectors.Dot(polynomial, derivatives)))];
        return SymmetricEigen.OfCovariance(Matrices.Gram(gradients, workers), point.Length);
    }

    /// <summary>Every list of exponents whose sum is at most the degree, the constant's first.</summary>
    private static IEnumerable<int[]> Exponents(int space, int degree) => space == 0 ? [[]]
        : Enumerable.Range(0, degree + 1)
            .SelectMany(first => Exponents(space - 1, degree - first), int[] (first, rest) => [first, .. rest]);

    /// <summary>A monomial at a point, or its derivative along an axis.</summary>
    private static double Evaluate(int[] exponents, double[] point, int? axis)
    {
        double product = axis is { } along ? exponents[along] : 1;
        for (int i = 0; i < exponents.Length; i++)
        {
            for (int power = i == axis ? 1 : 0; power < exponents[i]; power++)
                product *= point[i];
        }
        return product;
    }

    private static double[] Centred(double[] values)
    {
        double mean = values.Average();
        return Array.ConvertAll(values, value => value - mean);
    }

    private double[][] Tabulate(double[][] points, int? axis, Workers workers) =>
        workers.Map(_monomials.Length, i => Array.ConvertAll(points, point => Evaluate(_monomials[i], point, axis)));
}
