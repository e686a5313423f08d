using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Classification;

/// <summary>
/// The metric A = I - Σ wᵢ bᵢ bᵢᵀ about a centre, with orthonormal axes b and discounts w from 0 to 1. With every discount
/// at 1 it is the squared distance to a flat, and with every one at 0, that to the centre.
/// </summary>
internal sealed class ClassMetric(int label, double[] centre, double[][] axes, double[] discounts)
{
    public ClassMetric(int label, Flat flat)
        : this(label, [.. flat.Centre], [.. flat.Basis.Select(axis => axis.ToArray())],
            [.. Enumerable.Repeat(1.0, flat.Dimension)])
    {
    }

    public int Label => label;

    public Flat Flat => Flat.Wrap(centre, axes);

    public ClassMetric Copy() => new(label, [.. centre], Array.ConvertAll(axes, axis => axis.ToArray()), [.. discounts]);

    public double SquaredDistance(ReadOnlySpan<float> point)
    {
        Span<double> offset = stackalloc double[centre.Length];
        Vectors.Subtract(point, centre, offset);
        double distance = Vectors.Dot(offset, offset);
        for (int i = 0; i < axes.Length; i++)
        {
            double coordinate = Vectors.Dot(axes[i], offset);
            distance -= discounts[i] * coordinate * coordinate;
        }
        return Math.Max(0, distance);
    }

    /// <summary>A gradient step that brings the point nearer or, at a negative rate, moves it away. It has no unit.</summary>
    public void Step(ReadOnlySpan<float> point, double rate, bool movesCentre, bool movesDiscounts)
    {
        double[] residual = new double[centre.Length], coordinates = Flat.Coordinates(point);
        Vectors.Subtract(point, centre, residual);
        double square = Vectors.Dot(residual, residual);
        if (square == 0)
            return;
        for (int i = 0; i < axes.Length; i++)
            Vectors.AddScaled(axes[i], -discounts[i] * coordinates[i], residual);

        if (movesCentre)
            Vectors.AddScaled(residual, rate, centre);
        for (int i = 0; i < axes.Length; i++)
        {
            Vectors.AddScaled(residual, rate * discounts[i] * coordinates[i] / square, axes[i]);
            if (movesDiscounts)
                discounts[i] = Math.Clamp(discounts[i] + rate * coordinates[i] * coordinates[i] / square, 0, 1);
        }
        Vectors.Orthonormalise(axes);
    }
}
