using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering;

/// <summary>A set of points of one dimension, stored row by row. Every method takes its data in this form.</summary>
public sealed class Points
{
    /// <summary>The largest size of a coordinate. Sums of squares of larger ones would overflow single precision.</summary>
    public const float MaxValue = 1e15f;

    private readonly float[] _values;
    private readonly Lazy<double[]> _mean;
    private readonly Lazy<double> _totalError;

    /// <summary>Wraps <paramref name="values"/> without copying them; do not change them afterwards.</summary>
    /// <param name="values">The coordinates of the first point, then those of the second, and so on.</param>
    /// <param name="dimension">The number of coordinates of each point.</param>
    /// <exception cref="ArgumentException">There is no point, the last one is incomplete, or a value is not finite.</exception>
    public Points(float[] values, int dimension)
    {
        ArgumentNullException.ThrowIfNull(values);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        if (values.Length == 0 || values.Length % dimension != 0)
            throw new ArgumentException($"{values.Length} values do not make whole points of dimension {dimension}");
        RefuseUnusableValues(values, dimension);

        _values = values;
        Dimension = dimension;
        Count = values.Length / dimension;
        _mean = new(FindMean);
        _totalError = new(() => Enumerable.Range(0, Count).Sum(i => Vectors.SquaredDistance(this[i], _mean.Value)));
    }

    /// <summary>The number of points.</summary>
    public int Count { get; }

    /// <summary>The number of coordinates of each point.</summary>
    public int Dimension { get; }

    /// <summary>The mean of the points.</summary>
    public IReadOnlyList<double> Mean => _mean.Value;

    /// <summary>The sum of the points' squared distances from their mean: the error of keeping nothing but the mean.</summary>
    public double TotalError => _totalError.Value;

    /// <summary>The coordinates of one point.</summary>
    public ReadOnlySpan<float> this[int index] => Rows(index, 1);

    /// <summary>Copies one point from each row.</summary>
    /// <exception cref="ArgumentException">There is no row, the rows differ in length, or a value is not finite.</exception>
    public static Points FromRows(IEnumerable<IReadOnlyList<double>> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        var values = new List<float>();
        int dimension = 0, count = 0;
        foreach (IReadOnlyList<double> row in rows)
        {
            if (count > 0 && row.Count != dimension)
                throw new ArgumentException($"row {count} has {row.Count} values, but the first has {dimension}");
            (dimension, count) = (row.Count, count + 1);
            values.AddRange(row.Select(value => (float)value));
        }
        return dimension > 0 ? new Points([.. values], dimension) : throw new ArgumentException("there are no points");
    }

    /// <summary>Copies the points with the given indices, in that order.</summary>
    public Points Subset(IEnumerable<int> indices)
    {
        int[] chosen = [.. indices];
        float[] values = new float[chosen.Length * Dimension];
        for (int i = 0; i < chosen.Length; i++)
            this[chosen[i]].CopyTo(values.AsSpan(i * Dimension));
        return new Points(values, Dimension);
    }

    /// <summary>Copies the given coordinates of every point, in that order.</summary>
    public Points Columns(IEnumerable<int> columns)
    {
        int[] chosen = [.. columns];
        return Create(Count, chosen.Length, (i, j) => this[i][chosen[j]]);
    }

    /// <summary>Shifts and scales each coordinate to mean 0 and variance 1. A constant one becomes 0.</summary>
    /// <param name="like">Points whose means and variances to use in place of these: those a model was fitted to, say.</param>
    public Points Standardised(Points? like = null)
    {
        like ??= this;
        RequireDimension(like.Dimension);
        double[] mean = like._mean.Value, scales = [.. like.Variances().Select(square => square > 0 ? 1 / Math.Sqrt(square) : 0)];
        return Create(Count, Dimension, (i, j) => (this[i][j] - mean[j]) * scales[j]);
    }

    internal static Points Create(int count, int dimension, Func<int, int, double> coordinate)
    {
        float[] values = new float[checked(count * dimension)];
        for (int i = 0; i < values.Length; i++)
            values[i] = (float)coordinate(i / dimension, i % dimension);
        return new Points(values, dimension);
    }

    internal ReadOnlySpan<float> Rows(int first, int count) => _values.AsSpan(first * Dimension, count * Dimension);

    internal double[] Widened(int index)
    {
        double[] point = new double[Dimension];
        Vectors.Add(this[index], point);
        return point;
    }

    internal double[] Variances()
    {
        double[] mean = _mean.Value, variances = new double[Dimension];
        for (int i = 0; i < _values.Length; i++)
        {
            double offset = _values[i] - mean[i % Dimension];
            variances[i % Dimension] += offset * offset / Count;
        }
        return variances;
    }

    internal void RequireDimension(int dimension)
    {
        if (Dimension != dimension)
            throw new ArgumentException($"the points have {Dimension} coordinates, but the model was fitted to {dimension}");
    }

    private double[] FindMean()
    {
        double[] sum = new double[Dimension];
        for (int i = 0; i < Count; i++)
            Vectors.Add(this[i], sum);
        return [.. sum.Select(total => total / Count)];
    }

    private static void RefuseUnusableValues(float[] values, int dimension)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!(Math.Abs(values[i]) <= MaxValue))
                throw new ArgumentException($"coordinate {i % dimension} of point {i / dimension} is not a number within ±1e15");
        }
    }
}
