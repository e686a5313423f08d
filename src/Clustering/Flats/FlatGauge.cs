using System.Buffers;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Flats;

/// <summary>Measures DIST²_ω from many points to one flat, as a matrix product.</summary>
internal sealed class FlatGauge
{
    private const int Batch = 24, Run = 10 * Batch;

    private readonly Flat _flat;
    private readonly double[] _axes;
    private readonly int _width;

    public FlatGauge(Flat flat, Weights weights)
    {
        int axes = Math.Min(flat.Dimension, weights.MaxDimension), space = flat.Centre.Count;
        _flat = flat.Leading(axes);
        _width = Products.Padded<double>(axes);
        _axes = new double[space * _width];
        for (int axis = 0; axis < axes; axis++)
        {
            double scale = Math.Sqrt(weights.Discount(axis));
            ReadOnlySpan<double> direction = _flat.Axis(axis);
            for (int i = 0; i < space; i++)
                _axes[i * _width + axis] = scale * direction[i];
        }
    }

    /// <summary>
    /// Turns a point's squared distance from the flat, and the squared length of its projection, into its cost.
    /// </summary>
    public Func<double, double, double> Cost { get; init; } = (across, _) => across;

    /// <summary>Each point's cheapest flat.</summary>
    public static Assignment Nearest(Points points, IEnumerable<FlatGauge> gauges, int[]? before, Workers workers)
    {
        FlatGauge[] all = [.. gauges];
        var nearest = new Assignment(points.Count, before);
        workers.ForRuns(points.Count, Run, (first, end) =>
        {
            Span<double> costs = stackalloc double[end - first];
            for (int flat = 0; flat < all.Length; flat++)
            {
                all[flat].Measure(points, first, costs);
                for (int i = first; i < end; i++)
                    nearest.Offer(i, flat, costs[i - first]);
            }
        });
        return nearest;
    }

    /// <summary>The costs of consecutive points.</summary>
    public void Measure(Points points, int first, Span<double> costs)
    {
        int space = points.Dimension;
        double[] scratch = ArrayPool<double>.Shared.Rent(Batch * (space + _width));
        Span<double> offsets = scratch.AsSpan(0, Batch * space), coordinates = scratch.AsSpan(Batch * space);
        for (int start = 0; start < costs.Length; start += Batch)
        {
            int count = Math.Min(Batch, costs.Length - start);
            for (int i = 0; i < count; i++)
                Vectors.Subtract(points[first + start + i], _flat.CentreSpan, offsets.Slice(i * space, space));
            Products.Multiply<double>(offsets[..(count * space)], space, _axes, coordinates);
            for (int i = 0; i < count; i++)
            {
                ReadOnlySpan<double> offset = offsets.Slice(i * space, space), inside = coordinates.Slice(i * _width, _width);
                double along = Vectors.Dot(inside, inside);
                costs[start + i] = Cost(Across(Vectors.Dot(offset, offset), along), along);
            }
        }
        ArrayPool<double>.Shared.Return(scratch);
    }

    /// <summary>
    /// Pythagoras, with what is only rounding set to 0, so that a point which lies in two flats stays where it is.
    /// </summary>
    public static double Across(double whole, double along) => whole - along > 1e-13 * whole ? whole - along : 0;
}
