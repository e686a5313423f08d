using OmegaK.Clustering.Density;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Neighbours;

namespace OmegaK.Clustering;

/// <summary>
/// DENCLUE: every point climbs the density to a peak, peaks that a high ridge joins make one cluster, and the points of
/// low peaks are noise. It finds clusters of any shape, and their number.
/// </summary>
public sealed record Denclue : Clusterer
{
    // The default σ follows the neighbours of this many points.
    private const int SampleSize = 300;

    // The default σ as a share of the neighbours' reach. A Gaussian's influence extends about twice as far as a square's.
    private const double GaussianWidth = 0.47, SquareWidth = 1.1;

    // Unless a ridge is given, the share that it must keep is between these, and some standard errors below the peak: more of
    // them on a long hill, along which chance has many places to make a dip.
    private const double LowRidge = 0.35, HighRidge = 0.7, RoundErrors = 2, LongErrors = 3.5;

    private readonly double? _ridge;

    /// <summary>The reach of a point's influence. By default it follows the median distance to the √n-th neighbour.</summary>
    public double? Sigma { get; init => field = Require.Positive(value); }

    /// <summary>The shape of a point's influence. The default is Gaussian.</summary>
    public Influence Influence { get; init; }

    /// <summary>
    /// ξ, the least density of a cluster's peak, and of a ridge between two such peaks. Each point adds at most 1 to a density.
    /// By default, ξ follows the median density.
    /// </summary>
    public double? MinDensity { get; init => field = Require.AtLeast(value, 0); }

    /// <summary>
    /// Two peaks make one cluster if a ridge between them stays above this share of the lower; above 1, every peak is a cluster.
    /// If it is not set, it is 0.35 for a peak of few points, and rises to 0.7 as it grows less likely that a dip is chance.
    /// </summary>
    public double Ridge { get => _ridge ?? LowRidge; init => _ridge = Require.AtLeast(value, 0); }

    /// <summary>A point is noise unless its cube of the grid, or one near it, holds this many. The default is 1.</summary>
    public int MinCubePoints { get; init => field = Require.AtLeast(value, 1); } = 1;

    /// <inheritdoc/>
    public override DensityPartition Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        double sigma = Sigma ?? Reach(points, workers) * (Influence == Influence.Gaussian ? GaussianWidth : SquareWidth);
        int[][] cubes = Cubes.Of(points, sigma, MinCubePoints);
        if (cubes is [])
        {
            int[] noise = [.. Enumerable.Repeat(Partition.Noise, points.Count)];
            return new(noise, [], () => new double[noise.Length], sigma, MinDensity ?? 1);
        }

        var field = new DensityField(points, cubes, sigma, Influence, workers);
        (Points places, int[] sites) = Sites.Of(points, cubes, sigma, workers);
        var hills = new Hills(places, field, workers);
        double least = MinDensity
            ?? DefaultMinDensity([.. sites.Where(site => site != Partition.Noise).Select(site => hills.Densities[site]).Order()]);
        JoinAlongRidges(hills, least, workers);

        int[] tops = Array.ConvertAll(sites, site =>
            site != Partition.Noise && hills.Height(site) >= least ? hills.Root(site) : Partition.Noise);
        double[][] peaks = [.. tops.Where(top => top != Partition.Noise).Distinct().Select(hills.Peak)];
        return new DensityPartition(Labelling.Renumber(tops).Labels, peaks, Densities, sigma, least);

        double[] Densities() => new Workers(Threads, CancellationToken.None)
            .Map(points.Count, i => sites[i] == Partition.Noise ? 0 : field.At(points.Widened(i)).Density);
    }

    /// <summary>The median distance to the √n-th neighbour.</summary>
    private static double Reach(Points points, Workers workers)
    {
        var tree = new BoxTree(points);
        int[] sample = new SeededRandom(0).Sample(SampleSize, points.Count);
        int count = Math.Min((int)Math.Sqrt(points.Count), points.Count - 1);
        return NearestNeighbours.TypicalReach(
            workers.Map(sample.Length, i => tree.Nearest(points.Widened(sample[i]), count, except: sample[i])));
    }

    /// <summary>A point alone has density 1. A peak must rise above that by a share of what the median point does.</summary>
    private static double DefaultMinDensity(double[] ascending) => 1 + 0.4 * (ascending[ascending.Length / 2] - 1);

    private void JoinAlongRidges(Hills hills, double least, Workers workers)
    {
        // Two hills are judged once, by the highest pass between them.
        HashSet<(int, int)> judged = [];
        foreach ((int from, int to, double height) in hills.Passes(workers))
        {
            (int first, int second) = (hills.Root(from), hills.Root(to));
            double lower = Math.Min(hills.Height(first), hills.Height(second));
            bool isCut = height < least && lower >= least;
            if (first == second || isCut || !judged.Add((Math.Min(first, second), Math.Max(first, second))))
                continue;
            if (Holds(RoundErrors) || (Holds(LongErrors) && (hills.IsLong(first, workers) || hills.IsLong(second, workers))))
                hills.Join(first, second);

            // A density is much like a count, so chance moves it by about its square root.
            bool Holds(double errors) =>
                height >= lower * (_ridge ?? Math.Clamp(1 - errors / Math.Sqrt(lower), LowRidge, HighRidge));
        }
    }
}
