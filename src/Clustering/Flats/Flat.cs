using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering;

/// <summary>An affine subspace: a centre, and an orthonormal basis whose order matters.</summary>
public sealed class Flat
{
    // Loose enough for a basis that was printed to three decimals.
    private const double BasisTolerance = 5e-3;

    private readonly double[] _centre;

    // A cluster's flat has an axis for every coordinate, and most uses need only the first few.
    private readonly Func<int, double[][]>? _findLeading;
    private double[][]? _basis;

    /// <summary>Creates a flat from copies of its centre and its axes.</summary>
    /// <exception cref="ArgumentException">The axes are not orthonormal vectors of the centre's space.</exception>
    public Flat(IEnumerable<double> centre, params IEnumerable<IEnumerable<double>> basis)
        : this([.. centre], [.. basis.Select(axis => axis.ToArray())])
    {
        if (_centre.Length == 0 || !_centre.All(double.IsFinite) || Axes.Any(axis => axis.Length != _centre.Length))
            throw new ArgumentException("a flat's centre must be finite, and its axes must be as long as it");
        for (int i = 0; i < Axes.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                if (!(Math.Abs(Vectors.Dot(Axes[i], Axes[j]) - (i == j ? 1 : 0)) <= BasisTolerance))
                    throw new ArgumentException("a flat's axes must be of length 1, and at right angles to each other");
            }
        }
    }

    private Flat(double[] centre, double[][] basis) => (_centre, _basis, Dimension) = (centre, basis, basis.Length);

    private Flat(Func<int, double[][]> findLeading, double[] centre) =>
        (_centre, _findLeading, Dimension) = (centre, findLeading, centre.Length);

    /// <summary>The point at which every coordinate is 0.</summary>
    public IReadOnlyList<double> Centre => _centre;

    /// <summary>The axes, the most important first.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Basis => Axes;

    /// <summary>The number of axes: 0 for a point, 1 for a line, 2 for a plane.</summary>
    public int Dimension { get; }

    internal ReadOnlySpan<double> CentreSpan => _centre;

    private double[][] Axes => _basis ??= _findLeading!(Dimension);

    /// <summary>The flat of this one's centre and its first <paramref name="dimension"/> axes.</summary>
    public Flat Leading(int dimension)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(dimension);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(dimension, Dimension);
        return new(_centre, _basis?[..dimension] ?? _findLeading!(dimension));
    }

    /// <summary>The point's coordinates along the axes.</summary>
    public double[] Coordinates(ReadOnlySpan<float> point)
    {
        double[] offset = new double[_centre.Length];
        Vectors.Subtract(point, _centre, offset);
        return Array.ConvertAll(Axes, axis => Vectors.Dot(axis, offset));
    }

    /// <summary>Every point's coordinates along the axes, as points of the flat's dimension.</summary>
    public Points Coordinates(Points points)
    {
        ArgumentNullException.ThrowIfNull(points);
        points.RequireDimension(_centre.Length);
        return Points.FromRows(Enumerable.Range(0, points.Count).Select(i => Coordinates(points[i])));
    }

    /// <summary>The point of the flat that has these coordinates.</summary>
    public double[] PointAt(ReadOnlySpan<double> coordinates)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(coordinates.Length, Dimension);
        double[] point = [.. _centre];
        for (int i = 0; i < Dimension; i++)
            Vectors.AddScaled(Axes[i], coordinates[i], point);
        return point;
    }

    /// <summary>The point of the flat that is nearest to this one.</summary>
    public double[] Project(ReadOnlySpan<float> point) => PointAt(Coordinates(point));

    /// <summary>The squared distance from the point to the flat.</summary>
    public double SquaredDistance(ReadOnlySpan<float> point) => Vectors.SquaredDistance(point, Project(point));

    /// <summary>DIST²_ω: the weighted mean of the squared distances to the flats of the first 0, 1, 2… axes.</summary>
    public double SquaredDistance(ReadOnlySpan<float> point, Weights weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        double forgiven = Coordinates(point).Select((coordinate, axis) => weights.Discount(axis) * coordinate * coordinate).Sum();
        return Math.Max(0, Vectors.SquaredDistance(point, _centre) - forgiven);
    }

    /// <summary>A flat that shares arrays which are known to be right.</summary>
    internal static Flat Wrap(double[] centre, double[][] basis) => new(centre, basis);

    /// <summary>A flat that fills its space, whose axes are found only as far as they are used.</summary>
    internal static Flat Deferred(double[] centre, Func<int, double[][]> findLeading) => new(findLeading, centre);

    internal ReadOnlySpan<double> Axis(int index) => Axes[index];
}
