using System.Buffers;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Reduction;

/// <summary>
/// The variances of some points about a centre, and as many of their axes as are asked for. Points that are fewer than their
/// coordinates are analysed within their span, by the matrix of their products with each other.
/// </summary>
internal sealed class PrincipalAxes
{
    // An eigenvalue this far below the trace is rounding, and counts as 0.
    private const double Negligible = 1e-14;

    // Rounding bends an axis that is made from the points by 1e-16 over its share of the first one's variance.
    private const double Faint = 1e-4;

    private readonly Points _points;
    private readonly int[] _members;
    private readonly double[] _centre;
    private readonly Tridiagonal _matrix;
    private volatile double[][] _known;

    /// <param name="wanted">How many axes to find at once.</param>
    public PrincipalAxes(Points points, int[] members, double[] centre, int wanted, Workers workers)
    {
        Require.WithinLimit(points.Dimension, Pca.MaxDimension, "a covariance", "coordinates");
        (_points, _members, _centre) = (points, members, centre);
        _matrix = new(InSpan ? Gram() : Moments.Covariance(points, members, centre, null, workers), Size);
        wanted = Math.Min(wanted, Space);
        (double[] values, double[][] vectors) = _matrix.Solve(Math.Min(wanted, Size));
        double floor = Negligible * values.Sum();
        Variances = [.. values.Select(value => value > floor ? value : 0), .. new double[Space - Size]];
        _known = ToAxes(vectors, wanted);
    }

    /// <summary>One for each coordinate, largest first.</summary>
    public double[] Variances { get; }

    private int Space => _centre.Length;

    private int Size => Math.Min(_members.Length, Space);

    private bool InSpan => _members.Length < Space;

    /// <summary>The first axes. Each is the same however many are asked for, so threads may race to find them.</summary>
    public double[][] Leading(int count)
    {
        double[][] known = _known;
        if (count > known.Length)
            _known = known = ToAxes(_matrix.Solve(Math.Min(count, Size)).Vectors, count);
        return known[..count];
    }

    /// <summary>Adds the next axis in which the points do not vary, from the coordinate that the others hold least of.</summary>
    private static double[] Unspanned(List<double[]> axes, double[] held)
    {
        double[] axis = new double[held.Length];
        axis[Array.IndexOf(held, held.Min())] = 1;
        return AtRightAngles(axis, axes);
    }

    private static double[] AtRightAngles(double[] axis, List<double[]> others)
    {
        foreach (double[] other in others)
            Vectors.AddScaled(other, -Vectors.Dot(other, axis), axis);
        return Vectors.Normalised(axis);
    }

    private double[] Gram()
    {
        int width = Products.Padded<double>(Size);
        double[] columns = ArrayPool<double>.Shared.Rent(Space * width), scatter = new double[Size * width];
        Array.Clear(columns, 0, Space * width);
        for (int i = 0; i < Size; i++)
        {
            ReadOnlySpan<float> point = _points[_members[i]];
            for (int j = 0; j < point.Length; j++)
                columns[j * width + i] = point[j] - _centre[j];
        }
        Products.AddScatter(columns.AsSpan(0, Space * width), Size, scatter);
        ArrayPool<double>.Shared.Return(columns);
        return Moments.Mirror(scatter, Size, width, Size);
    }

    private double[][] ToAxes(double[][] vectors, int count)
    {
        if (!InSpan)
            return Array.ConvertAll(vectors, SymmetricEigen.Oriented);
        List<double[]> axes = [];
        foreach (double[] axis in Mixes([.. vectors.TakeWhile((_, i) => Variances[i] > 0)]))
            axes.Add(Variances[axes.Count] > Faint * Variances[0] ? Vectors.Normalised(axis) : AtRightAngles(axis, axes));

        double[] held = new double[Space];
        for (int counted = 0; axes.Count < count; axes.Add(Unspanned(axes, held)))
        {
            for (; counted < axes.Count; counted++)
                Vectors.AddSquares(axes[counted], held);
        }
        return [.. axes.Select(SymmetricEigen.Oriented)];
    }

    /// <summary>For each list of weights, the weighted sum of the points' offsets from the centre.</summary>
    private double[][] Mixes(double[][] weights)
    {
        int width = Products.Padded<double>(Space), length = Size * width;
        double[] scratch = ArrayPool<double>.Shared.Rent(length + weights.Length * width);
        Array.Clear(scratch, 0, length);
        for (int i = 0; i < Size; i++)
            Vectors.Subtract(_points[_members[i]], _centre, scratch.AsSpan(i * width, Space));
        Products.Multiply<double>([.. weights.SelectMany(row => row)], Size, scratch.AsSpan(0, length), scratch.AsSpan(length));
        double[][] mixes = [.. weights.Select((_, i) => scratch.AsSpan(length + i * width, Space).ToArray())];
        ArrayPool<double>.Shared.Return(scratch);
        return mixes;
    }
}
