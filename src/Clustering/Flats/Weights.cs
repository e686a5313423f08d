using System.Globalization;

namespace OmegaK.Clustering;

/// <summary>The vector ω: how much the distance to a cluster's best flat of each dimension, from 0, counts.</summary>
public sealed class Weights
{
    private readonly double[] _values, _discounts;

    /// <summary>Takes the weight of each dimension from 0, and scales them to sum to 1.</summary>
    /// <exception cref="ArgumentException">A weight is negative or not finite, or none is above 0.</exception>
    public Weights(params IEnumerable<double> weights)
    {
        double[] given = [.. weights];
        double sum = given.Sum();
        if (!AreUsable(given))
            throw new ArgumentException("weights must be finite and at least 0, and one must be above 0");
        _values = [.. given.Take(Array.FindLastIndex(given, weight => weight > 0) + 1).Select(weight => weight / sum)];
        _discounts = new double[_values.Length];
        for (int axis = MaxDimension - 1; axis >= 0; axis--)
            _discounts[axis] = _discounts[axis + 1] + _values[axis + 1];
    }

    /// <summary>The weights, up to the last that is above 0.</summary>
    public IReadOnlyList<double> Values => _values;

    /// <summary>The highest dimension that has weight.</summary>
    public int MaxDimension => _values.Length - 1;

    /// <summary>All the weight on one dimension: 0 gives k-means, and any other gives k-flats.</summary>
    public static Weights Dimension(int dimension) => Dimensions(dimension, dimension);

    /// <summary>Equal weights on a range of dimensions, both ends included.</summary>
    public static Weights Dimensions(int lowest, int highest)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(lowest);
        ArgumentOutOfRangeException.ThrowIfLessThan(highest, lowest);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(highest, Pca.MaxDimension);
        return new(Enumerable.Range(0, highest + 1).Select(dimension => dimension < lowest ? 0.0 : 1.0));
    }

    /// <summary>Reads a list of weights (<c>0,0.5,0.5</c>) or a range of dimensions (<c>10..19</c>), in any locale.</summary>
    /// <exception cref="FormatException">The text is neither.</exception>
    public static Weights Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (text.Split("..") is [string from, string to])
        {
            if (int.TryParse(from, CultureInfo.InvariantCulture, out int lowest) && lowest >= 0
                && int.TryParse(to, CultureInfo.InvariantCulture, out int highest) && highest >= lowest
                && highest <= Pca.MaxDimension)
            {
                return Dimensions(lowest, highest);
            }
        }
        else if (Array.ConvertAll(text.Split(','), NumberOrNaN) is var list && AreUsable(list))
        {
            return new(list);
        }
        throw new FormatException("expected a list of weights, such as 0,0.5,0.5, or a range of dimensions, such as 10..19");
    }

    /// <summary>The form that <see cref="Parse"/> reads.</summary>
    public override string ToString()
    {
        int lowest = Array.FindIndex(_values, weight => weight > 0);
        return _values.Skip(lowest).All(weight => weight == _values[lowest])
            ? $"{lowest}..{MaxDimension}"
            : string.Join(',', _values.Select(weight => weight.ToString(CultureInfo.InvariantCulture)));
    }

    /// <summary>The share of an axis's squared coordinate that DIST²_ω forgives: the weight of the flats that span it.</summary>
    internal double Discount(int axis) => axis < MaxDimension ? _discounts[axis] : 0;

    private static double NumberOrNaN(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

    private static bool AreUsable(double[] weights) =>
        weights.All(weight => weight >= 0) && weights.Sum() is > 0 and < double.PositiveInfinity;
}
