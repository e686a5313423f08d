using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Density;

/// <summary>The sum of the points' influences, taken over the nearby cubes of a grid whose edge is 2σ.</summary>
internal sealed class DensityField
{
    // A cube whose mean is more than this many σ away has no influence worth adding.
    private const double Horizon = 4;

    private readonly Points _points, _means;
    private readonly Influence _influence;
    private readonly int[][] _cubes;

    /// <summary>Keeps the cubes of at least <paramref name="populated"/> points, and the cubes that connect to those.</summary>
    public DensityField(Points points, double sigma, Influence influence, int populated)
    {
        (_points, Sigma, _influence) = (points, sigma, influence);
        int[][] cubes = [.. Enumerable.Range(0, points.Count).GroupBy(CubeOf, CubeComparer).Select(cube => cube.ToArray())];
        double[][] means = Array.ConvertAll(cubes, cube => Reduction.Moments.Mean(points, cube));
        _means = Points.FromRows(means);
        int[] full = [.. Enumerable.Range(0, cubes.Length).Where(cube => cubes[cube].Length >= populated)];
        _cubes =
            [.. cubes.Select((cube, i) => cube.Length >= populated || full.Any(j => IsNear(_means[j], means[i])) ? cube : [])];
    }

    public double Sigma { get; }

    /// <summary>The points of the cubes that were kept. The rest are noise.</summary>
    public IEnumerable<int> Members => _cubes.SelectMany(cube => cube);

    private static EqualityComparer<double[]> CubeComparer { get; } = EqualityComparer<double[]>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b), cube => cube.Aggregate(0, HashCode.Combine));

    /// <summary>
    /// The density at a place; the mean of the points weighted by their influence, which lies uphill; the nearest point.
    /// </summary>
    public (double Density, double[] Uphill, int Nearest) At(double[] place)
    {
        double[] pull = new double[place.Length], offset = new double[place.Length];
        (double density, double least, int nearest) = (0, double.PositiveInfinity, -1);
        for (int cube = 0; cube < _cubes.Length; cube++)
        {
            if (!IsNear(_means[cube], place))
                continue;
            foreach (int point in _cubes[cube])
            {
                Vectors.Subtract(_points[point], place, offset);
                double square = Vectors.Dot(offset, offset) / Sigma / Sigma;
                double weight = _influence == Influence.Gaussian ? Math.Exp(-square / 2) : square < 1 ? 1 : 0;
                Vectors.AddScaled(offset, weight, pull);
                density += weight;
                if (square < least)
                    (least, nearest) = (square, point);
            }
        }
        double[] uphill = [.. place];
        Vectors.AddScaled(pull, density > 0 ? 1 / density : 0, uphill);
        return (density, uphill, nearest);
    }

    private bool IsNear(ReadOnlySpan<float> mean, double[] place) =>
        Vectors.SquaredDistance(mean, place) <= Horizon * Horizon * Sigma * Sigma;

    private double[] CubeOf(int point) => Array.ConvertAll(_points.Widened(point), value => Math.Floor(value / (2 * Sigma)));
}
