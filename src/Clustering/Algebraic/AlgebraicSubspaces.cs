using OmegaK.Clustering.Algebraic;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Flats;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering;

/// <summary>
/// Algebraic subspace clustering, or generalised PCA: k flats are the zeros of polynomials of degree k, whose gradients give
/// each flat's directions and its dimension. It needs no start. <see cref="KSubspaces"/> then settles the flats in the noise.
/// </summary>
/// <remarks>
/// For a few flats with little noise. A polynomial's terms grow fast with k and the coordinates, so it works on as many leading
/// principal coordinates as 300 terms allow: 23 for two flats, 10 for three, 6 for four and 5 for five.
/// </remarks>
public sealed record AlgebraicSubspaces : Clusterer
{
    private const int MostTerms = 300;

    // The polynomials are fitted to a sample of the points, of which fewer still propose a flat each.
    private const int MostFitted = 2000, MostProposals = 200;

    // A slope below this share of the steepest counts as none.
    private const double LeastSlope = 1e-6;

    /// <summary>Creates the method.</summary>
    /// <param name="k">The number of clusters.</param>
    /// <param name="dimension">The flats' dimension, or null to find each one's own.</param>
    public AlgebraicSubspaces(int k, int? dimension = null) =>
        (K, Dimension) = (Require.AtLeast(k, 1), Require.AtLeast(dimension, 0));

    /// <summary>The number of clusters.</summary>
    public int K { get; }

    /// <summary>The flats' dimension, or null if each has its own.</summary>
    public int? Dimension { get; }

    /// <inheritdoc/>
    public override DiscModel Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        Require.EnoughPoints(points, K);
        Require.RoomForFlats(points, Dimension ?? 0);
        Points leading = Leading(points, workers);
        Points sample = leading.Subset(new SeededRandom(Seed).Sample(MostFitted, points.Count));

        var polynomials = new VanishingPolynomials([.. Enumerable.Range(0, sample.Count).Select(sample.Widened)], K, workers);
        Flat[] proposals = workers.Map(Math.Min(MostProposals, sample.Count),
            i => FlatAt(sample.Widened(i), polynomials, workers));
        Flat[] flats = [.. Elect(proposals, sample, polynomials.Noise, workers)];

        int[] labels = FlatGauge.Nearest(leading, flats.Select(Gauge), null, workers).Labels;
        return new KSubspaces([.. flats.Select(flat => flat.Dimension)]) { InitialLabels = labels, Threads = Threads }
            .Fit(points, cancellationToken);
    }

    private static FlatGauge Gauge(Flat flat) => new(flat, Weights.Dimension(flat.Dimension));

    /// <summary>The principal coordinates that the terms allow, scaled to a mean squared length of at most 1.</summary>
    private Points Leading(Points points, Workers workers)
    {
        int space = (Dimension ?? Math.Min(1, points.Dimension - 1)) + 1;
        if (VanishingPolynomials.Terms(space, K) > MostTerms)
            throw new ArgumentException($"{K} flats of dimension {space - 1} need polynomials of more than {MostTerms} terms");

        // With as many terms as points, some polynomial vanishes on them whatever their shape.
        Cluster whole = Pca.FitWhole(points, throughOrigin: false, workers);
        int most = Math.Min(LeadingAxes.Count(whole), Dimension is { } given ? K * (given + 1) - 1 : int.MaxValue);
        while (space < most && VanishingPolynomials.Terms(space + 1, K) <= Math.Min(MostTerms, points.Count / 2))
            space++;

        Points leading = whole.Flat.Leading(space).Coordinates(points);
        double spread = points.TotalError > 0 ? Math.Sqrt(points.TotalError / points.Count) : 1;
        return Points.Create(points.Count, space, (i, j) => leading[i][j] / spread);
    }

    /// <summary>The flat through a point along which the polynomials stay level: the directions past the largest drop.</summary>
    private Flat FlatAt(double[] point, VanishingPolynomials polynomials, Workers workers)
    {
        (double[] slopes, double[][] directions) = polynomials.Steepness(point, workers.Alone);
        double floor = LeastSlope * slopes[0] + double.Epsilon;
        int normals = point.Length - Dimension ?? Enumerable.Range(1, point.Length - 1)
            .OrderBy(i => (slopes[i] + floor) / (slopes[i - 1] + floor)).FirstOrDefault(1);
        return Flat.Wrap(point, directions[normals..]);
    }

    /// <summary>
    /// Takes k flats, each the one that most lowers the logarithms of the distances. Unlike squares, those prefer a flat that
    /// fits one cluster to one that passes near several, as a proposal from where two flats meet does.
    /// </summary>
    private IEnumerable<Flat> Elect(Flat[] proposals, Points sample, double noise, Workers workers)
    {
        double[][] costs = workers.Map(proposals.Length, i => Array.ConvertAll(
            FlatGauge.Nearest(sample, [Gauge(proposals[i])], null, workers.Alone).Costs, square => Math.Log(square + noise)));
        double[] least = [.. Enumerable.Repeat(double.PositiveInfinity, sample.Count)];
        for (int cluster = 0; cluster < K; cluster++)
        {
            int best = Enumerable.Range(0, costs.Length).MinBy(i => costs[i].Zip(least, Math.Min).Sum());
            least = [.. costs[best].Zip(least, Math.Min)];
            yield return proposals[best];
        }
    }
}
