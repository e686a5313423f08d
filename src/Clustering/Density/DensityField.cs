using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Mixtures;
using OmegaK.Clustering.Neighbours;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering.Density;

/// <summary>
/// The sum of the influences of the nearby points. Those of a crowded cube count as one Gaussian with their mean and covariance,
/// so the work follows the number of cubes, however many points they hold.
/// </summary>
internal sealed class DensityField
{
    // Fewer points are as quick to add one by one.
    private const int LeastCrowd = 5;

    // In units of σ². Points along a cube's diagonal can spread more than this, and are then too unlike a Gaussian.
    private const double MostVariance = 0.8;

    [ThreadStatic]
    private static List<Neighbour>? _near;

    private readonly Influence _influence;

    // The crowds' means come first, then the single points.
    private readonly Points _sources;
    private readonly Crowd[] _crowds;
    private readonly BoxTree _tree;

    public DensityField(Points points, int[][] cubes, double sigma, Influence influence, Workers workers)
    {
        (Sigma, _influence) = (sigma, influence);
        bool canSum = influence == Influence.Gaussian && points.Dimension <= Cubes.MostSummed;
        ILookup<bool, int[]> byCrowding = cubes.ToLookup(cube => canSum && cube.Length >= LeastCrowd);
        int[][] crowded = [.. byCrowding[true].SelectMany(cube => Compact(points, cube, sigma, workers.Alone))];
        _crowds = workers.Map(crowded.Length, i => Crowd.Of(points, crowded[i], sigma, workers.Alone));
        _sources = Points.FromRows(
            _crowds.Select(crowd => crowd.Mean).Concat(byCrowding[false].SelectMany(cube => cube).Select(points.Widened)));
        _tree = new BoxTree(_sources);
    }

    public double Sigma { get; }

    /// <summary>The density at a place, and the mean of the points weighted by their influence, which lies uphill.</summary>
    public (double Density, double[] Uphill) At(double[] place)
    {
        List<Neighbour> near = _near ??= [];
        near.Clear();
        _tree.AddWithin(place, Math.Pow(Sigma * (_influence == Influence.Gaussian ? Cubes.Horizon : 1), 2), near);

        double[] pull = new double[place.Length], step = new double[place.Length];
        double density = 0;
        foreach ((int source, double distance) in near)
        {
            double weight, square = distance / Sigma / Sigma;
            if (source < _crowds.Length)
            {
                weight = _crowds[source].At(place, Sigma, step);
            }
            else
            {
                weight = _influence == Influence.Gaussian ? Math.Exp(-square / 2) : square < 1 ? 1 : 0;
                Vectors.Subtract(_sources[source], place, step);
            }
            Vectors.AddScaled(step, weight, pull);
            density += weight;
        }
        double[] uphill = [.. place];
        Vectors.AddScaled(pull, density > 0 ? 1 / density : 0, uphill);
        return (density, uphill);
    }

    /// <summary>A cube's points, in two halves if they are drawn out.</summary>
    private static IEnumerable<int[]> Compact(Points points, int[] cube, double sigma, Workers workers)
    {
        Cluster whole = Pca.FitOne(points, cube, throughOrigin: false, workers, axes: 0);
        if (whole.Eigenvalues[0] <= MostVariance * sigma * sigma)
            return [cube];
        Flat line = whole.Flat.Leading(1);
        return cube.GroupBy(point => line.Coordinates(points[point])[0] > 0).Select(half => half.ToArray());
    }

    /// <param name="Precision">The inverse of the identity plus the points' covariance in units of σ, row by row.</param>
    private sealed record Crowd(double[] Mean, double[] Precision, double Height)
    {
        public static Crowd Of(Points points, int[] members, double sigma, Workers workers)
        {
            double[] mean = Moments.Mean(points, members), covariance = Moments.Covariance(points, members, mean, null, workers);
            int size = mean.Length;
            var shape = new Ellipsoid(mean, [.. covariance.Select(entry => entry / sigma / sigma)], [.. mean.Select(_ => 1.0)]);
            return new(mean, [.. Enumerable.Range(0, size * size).Select(i => shape.Precision(i / size, i % size))],
                members.Length * Math.Exp(-shape.LogDeterminant / 2));
        }

        /// <summary>The influence at a place. <paramref name="step"/> gets the way to the points' weighted mean.</summary>
        public double At(double[] place, double sigma, double[] step)
        {
            double square = 0;
            for (int row = 0, i = 0; row < place.Length; row++)
            {
                double sum = 0;
                for (int column = 0; column < place.Length; column++)
                    sum += Precision[i++] * (Mean[column] - place[column]);
                step[row] = sum;
                square += sum * (Mean[row] - place[row]);
            }
            return Height * Math.Exp(-square / sigma / sigma / 2);
        }
    }
}
