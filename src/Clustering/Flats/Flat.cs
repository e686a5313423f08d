using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering;

/// <summary>An affine subspace: a centre, and an orthonormal basis whose order matters.</summary>
public sealed class Flat
{
    // Loose enough for a basis that was printed to three decimals.
    private const double BasisTolerance = 5e-3;

    private readonly double[] _centre;
    private readonly double[][] _basis;

    /// <summary>Creates a flat from copies of its centre and its axes.</summary>
    /// <exception cref="ArgumentException">The axes are not orthonormal vectors of the centre's space.</exception>
    public Flat(IEnumerable<double> centre, params IEnumerable<IEnumerable<double>> basis)
        : this([.. centre], [.. basis.Select(axis => axis.ToArray())])
    {
        if (_centre.Length == 0 || !_centre.All(double.IsFinite) || _basis.Any(axis => axis.Length != _centre.Length))
            throw new ArgumentException("a flat's centre must be finite, and its axes must be as long as it");
        for (int i = 0; i < _basis.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                if (!(Math.Abs(Vectors.Dot(_basis[i], _basis[j]) - (i == j ? 1 : 0)) <= BasisTolerance))
                    throw new ArgumentException("a flat's axes must be of length 1, and at right angles to each other");
            }
        }
    }

    private Flat(double[] centre, double[][] basis) => (_centre, _basis) = (centre, basis);

    /// <summary>The point at which every coordinate is 0.</summary>
    public IReadOnlyList<double> Centre => _centre;

    /// <summary>The axes, the most important first.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Basis => _basis;

    /// <summary>The number of axes: 0 for a point, 1 for a line, 2 for a plane.</summary>
    public int Dimension => _basis.Length;

    internal ReadOnlySpan<double> CentreSpan => _centre;

    /// <summary>The flat of this one's centre and its first <paramref name="dimension"/> axes.</summary>
    public Flat Leading(int dimension) => new(_centre, _basis[..dimension]);

    /// <summary>The point's coordinates along the axes.</summary>
    public double[] Coordinates(ReadOnlySpan<float> point)
    {
        double[] offset = new double[_centre.Length];
        Vectors.Subtract(point, _centre, offset);
        return Array.ConvertAll(_basis, axis => Vectors.Dot(axis, offset));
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
            Vectors.AddScaled(_basis[i], coordinates[i], point);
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

    internal ReadOnlySpan<double> Axis(int index) => _basis[index];
}
