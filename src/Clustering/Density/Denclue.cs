using OmegaK.Clustering.Density;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Neighbours;

namespace OmegaK.Clustering;

/// <summary>
/// DENCLUE: every point climbs the density to a peak, peaks that a high ridge joins make one cluster, and the points of
/// low peaks are noise. It finds clusters of any shape, and their number.
/// </summary>
public sealed record Denclue : Clusterer
{
    private const int MaxSteps = 200, RidgeNeighbours = 12, MostNeighbours = 100;

    // The default σ as a share of the neighbours' reach. A Gaussian's influence extends about twice as far as a square's.
    private const double GaussianWidth = 0.55, SquareWidth = 2 * GaussianWidth;

    // In units of σ: a climb ends on a step this short, and may follow a denser point that it passes this closely.
    private const double ShortStep = 1e-3, Shortcut = 0.5;

    /// <summary>The reach of a point's influence. By default it follows the median distance to the √n-th neighbour.</summary>
    public double? Sigma { get; init => field = Require.Positive(value); }

    /// <summary>The shape of a point's influence. The default is Gaussian.</summary>
    public Influence Influence { get; init; }

    /// <summary>
    /// ξ, the least density of a cluster's peak, to which each point adds at most 1. By default, from the median.
    /// </summary>
    public double? MinDensity { get; init => field = Require.AtLeast(value, 0); }

    /// <summary>
    /// Two peaks make one cluster if a ridge between them stays above this share of the lower. The default is 0.35; above 1,
    /// every peak is a cluster.
    /// </summary>
    public double Ridge { get; init => field = Require.AtLeast(value, 0); } = 0.35;

    /// <summary>A point is noise unless its cube of the grid, or one near it, holds this many. The default is 1.</summary>
    public int MinCubePoints { get; init => field = Require.AtLeast(value, 1); } = 1;

    /// <inheritdoc/>
    public override DensityPartition Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        Neighbour[][] neighbours = NearestNeighbours.Of(points, Math.Min((int)Math.Sqrt(points.Count), MostNeighbours), workers);
        double sigma = Sigma
            ?? NearestNeighbours.TypicalReach(neighbours) * (Influence == Influence.Gaussian ? GaussianWidth : SquareWidth);
        var field = new DensityField(points, sigma, Influence, MinCubePoints);

        int[] members = [.. field.Members];
        double[] densities = new double[points.Count];
        workers.For(members.Length, i => densities[members[i]] = field.At(points.Widened(members[i])).Density);
        Climb[] climbs = workers.Map(points.Count, i => ClimbFrom(i, points, field, densities));

        var basins = new DisjointSets(points.Count);
        foreach (int point in members)
            basins.Join(point, climbs[point].Leader);
        JoinAlongRidges(basins, climbs, Passes(points, field, densities, neighbours, basins, workers));

        double least = MinDensity ?? DefaultMinDensity([.. members.Select(i => densities[i]).Order()]);
        int[] tops = [.. Enumerable.Range(0, points.Count).Select(basins.Find)
            .Select(top => densities[top] > 0 && climbs[top].Density >= least ? top : Partition.Noise)];
        double[][] peaks = [.. tops.Where(top => top != Partition.Noise).Distinct().Select(top => climbs[top].Place)];
        return new DensityPartition(Labelling.Renumber(tops).Labels, peaks, densities, sigma, least);
    }

    /// <summary>A point alone has density 1. A peak must rise above that by a share of what the median point does.</summary>
    private static double DefaultMinDensity(double[] ascending) =>
        ascending is [] ? 1 : 1 + 0.4 * (ascending[ascending.Length / 2] - 1);

    private static Climb ClimbFrom(int point, Points points, DensityField field, double[] densities)
    {
        double[] place = points.Widened(point);
        double height = densities[point], unit = field.Sigma * field.Sigma;
        for (int step = 0; step < MaxSteps && height > 0; step++)
        {
            (height, double[] uphill, int nearest) = field.At(place);
            bool isHigher = nearest >= 0 && (densities[nearest], -nearest).CompareTo((densities[point], -point)) > 0;
            if (isHigher && Vectors.SquaredDistance(points[nearest], place) < Shortcut * Shortcut * unit)
                return new Climb(nearest, place, height);
            if (place.Zip(uphill, (from, to) => (to - from) * (to - from)).Sum() < ShortStep * ShortStep * unit)
                return new Climb(isHigher ? nearest : point, place, height);
            place = uphill;
        }
        return new Climb(point, place, height);
    }

    /// <summary>
    /// The steps between neighbours in different basins, highest first, each with the lowest density on its way.
    /// </summary>
    private static IEnumerable<(int From, int To, double Height)> Passes(
        Points points, DensityField field, double[] densities, Neighbour[][] neighbours, DisjointSets basins, Workers workers)
    {
        int[] basin = basins.Labels().Labels;
        return workers.Map(points.Count, from => neighbours[from].Take(RidgeNeighbours)
                .Where(other => basin[other.Index] != basin[from] && Math.Min(densities[from], densities[other.Index]) > 0)
                .Select(other => (From: from, To: other.Index, Height: Height(from, other.Index))).ToArray())
            .SelectMany(passes => passes).OrderByDescending(pass => pass.Height);

        double Height(int from, int to) => Math.Min(Math.Min(densities[from], densities[to]),
            field.At([.. points.Widened(from).Zip(points.Widened(to), (a, b) => (a + b) / 2)]).Density);
    }

    private void JoinAlongRidges(DisjointSets basins, Climb[] climbs, IEnumerable<(int From, int To, double Height)> passes)
    {
        foreach ((int from, int to, double height) in passes)
        {
            (int lower, int higher) = (basins.Find(from), basins.Find(to));
            if (climbs[lower].Density > climbs[higher].Density)
                (lower, higher) = (higher, lower);
            if (height >= Ridge * climbs[lower].Density)
                basins.Join(lower, higher);
        }
    }

    /// <summary>Where a climb ended, and the denser point that it follows from there, or its own point at a peak.</summary>
    private sealed record Climb(int Leader, double[] Place, double Density);
}
