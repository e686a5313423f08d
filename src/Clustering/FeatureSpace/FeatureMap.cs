using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.FeatureSpace;

/// <summary>
/// Coordinates whose inner products are the kernel's, from a Cholesky factorisation of the kernel matrix with random
/// pivots. A linear method on them is its kernel form, and the matrix itself is never held.
/// </summary>
internal sealed class FeatureMap
{
    // The factorisation is complete when this share of the matrix's trace is left.
    private const double Tolerance = 1e-7;
    private const int Run = 512;

    private readonly List<Pivot> _pivots = [];

    public FeatureMap(Points points, Kernel kernel, int maxRank, int seed, Workers workers)
    {
        Kernel.Function function = kernel.For(points);
        var random = new SeededRandom(seed, stream: -1);
        double[] unexplained = workers.Map(points.Count, i => function(points[i])(points[i]));
        if (!unexplained.All(square => square is >= 0 and < double.PositiveInfinity))
            throw new ArgumentException("the kernel of a point with itself must be finite, and at least 0");

        double enough = Tolerance * unexplained.Sum();
        double[][] rows = workers.Map(points.Count, _ => new double[Math.Min(maxRank, points.Count)]);
        for (int rank = 0; rank < rows[0].Length && unexplained.Sum() > enough; rank++)
        {
            int chosen = random.NextWeighted(unexplained);
            var pivot = new Pivot(function(points[chosen]), rows[chosen][..rank], Math.Sqrt(unexplained[chosen]));
            _pivots.Add(pivot);
            workers.ForRuns(points.Count, Run, (first, end) =>
            {
                for (int i = first; i < end; i++)
                    unexplained[i] = Math.Max(0, unexplained[i] - Math.Pow(pivot.Extend(points[i], rows[i]), 2));
            });
        }
        Features = ToPoints(rows);
        Inputs = points;
    }

    /// <summary>The images of the points that the map was made from.</summary>
    public Points Features { get; }

    public Points Inputs { get; }

    public Points Map(Points points, Workers workers) => ToPoints(workers.Map(points.Count, i =>
    {
        double[] row = new double[Features.Dimension];
        foreach (Pivot pivot in _pivots)
            pivot.Extend(points[i], row);
        return row;
    }));

    private Points ToPoints(double[][] rows) => Points.Create(rows.Length, Math.Max(1, _pivots.Count), (i, j) => rows[i][j]);

    private sealed record Pivot(Func<ReadOnlySpan<float>, double> Kernel, double[] Earlier, double Length)
    {
        /// <summary>Adds a point's coordinate along this pivot to its earlier ones, and returns it.</summary>
        public double Extend(ReadOnlySpan<float> point, double[] row) =>
            row[Earlier.Length] = (Kernel(point) - Vectors.Dot(row.AsSpan(0, Earlier.Length), Earlier)) / Length;
    }
}
