using System.Buffers;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Neighbours;

/// <summary>
/// The squared distances between all pairs of points, as |x|² - 2x·y + |y|², made and used a few rows at a time.
/// </summary>
internal sealed class PairwiseDistances
{
    private const int Batch = 12, Run = 8 * Batch, Panel = 128;

    private readonly int _count, _dimension;
    private readonly double[] _centred, _squares;
    private readonly double[][] _panels;

    public PairwiseDistances(Points points)
    {
        (_count, _dimension) = (points.Count, points.Dimension);
        double[] mean = [.. points.Mean];
        _centred = new double[_count * _dimension];
        _panels = [.. Enumerable.Range(0, (_count + Panel - 1) / Panel).Select(_ => new double[_dimension * Panel])];
        _squares = new double[_panels.Length * Panel];
        for (int i = 0; i < _count; i++)
        {
            Span<double> offset = _centred.AsSpan(i * _dimension, _dimension);
            Vectors.Subtract(points[i], mean, offset);
            _squares[i] = Vectors.Dot(offset, offset);
            for (int j = 0; j < _dimension; j++)
                _panels[i / Panel][j * Panel + i % Panel] = -2 * offset[j];
        }
    }

    /// <summary>What <paramref name="use"/> makes of each point and its squared distances from all the points.</summary>
    public T[] Map<T>(Workers workers, Func<int, ReadOnlySpan<double>, T> use)
    {
        var results = new T[_count];
        workers.ForRuns(_count, Run, (first, end) =>
        {
            double[] rows = ArrayPool<double>.Shared.Rent(Batch * _squares.Length);
            for (int start = first; start < end; start += Batch)
            {
                int count = Math.Min(Batch, end - start);
                Fill(start, count, rows);
                for (int i = 0; i < count; i++)
                    results[start + i] = use(start + i, rows.AsSpan(i * _squares.Length, _count));
            }
            ArrayPool<double>.Shared.Return(rows);
        });
        return results;
    }

    private void Fill(int start, int count, double[] rows)
    {
        ReadOnlySpan<double> batch = _centred.AsSpan(start * _dimension, count * _dimension);
        Span<double> products = stackalloc double[Batch * Panel];
        for (int panel = 0; panel < _panels.Length; panel++)
        {
            Products.Multiply(batch, _dimension, _panels[panel], products);
            for (int i = 0; i < count; i++)
            {
                Vectors.CompleteSquares(products.Slice(i * Panel, Panel), _squares[start + i],
                    _squares.AsSpan(panel * Panel, Panel), rows.AsSpan(i * _squares.Length + panel * Panel, Panel));
            }
        }
    }
}
