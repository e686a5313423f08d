using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Flats;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Discs;

/// <summary>
/// Fits each cluster's flat by PCA and, if <paramref name="bounded"/>, the least radius that covers its points.
/// </summary>
internal sealed class DiscFitter(Points points, IReadOnlyList<int> dimensions, bool bounded, int warmUp, Workers workers)
    : ShapeFitter<DiscModel>
{
    public const int DefaultWarmUp = 5;

    // Lengths below this share of the data's own count as equal when starts are compared, so that no logarithm is of 0.
    private const double Resolution = 1e-6;

    private Disc[] _discs = [];

    public override int[] FirstLabels(Draw draw) => draw.IsAlternate
        ? LocalFlats.FirstLabels(draw, cluster => Weights.Dimension(dimensions[cluster]), throughOrigin: false)
        : Starts.AfterKMeans(draw, warmUp);

    public override void Refit(int[] labels, int k, bool first)
    {
        Cluster[] clusters = Pca.FitEach(points, labels, k, throughOrigin: false, workers, dimensions.Max());
        int[][] members = Labelling.Members(labels, k);
        _discs = workers.Map(k, i =>
        {
            Flat flat = clusters[i].Flat.Leading(dimensions[i]);
            return new Disc(flat, bounded ? members[i].Max(member => Reach(flat, member)) : double.PositiveInfinity);
        });
    }

    public override Assignment Assign(int[] labels) =>
        FlatGauge.Nearest(points, _discs.Select(disc => disc.Gauge()), labels, workers);

    public override DiscModel Model(Outcome outcome) => new(outcome, _discs, bounded ? Surprise(outcome) : outcome.Energy);

    /// <summary>
    /// The negative log-likelihood of points that are uniform on each disc and Gaussian across it. The energy cannot
    /// compare starts: it is blind to radii, so it prefers two long discs side by side to two short ones end to end.
    /// </summary>
    private double Surprise(Outcome outcome)
    {
        double least = Resolution * Math.Sqrt(points.TotalError / points.Count) + double.Epsilon;
        double across = Math.Log(Math.Sqrt(outcome.Energy / points.Count) + least);
        return Labelling.Sizes(outcome.Labels, _discs.Length)
            .Zip(_discs, (size, disc) => size * (LogVolume(disc) - Math.Log(size))).Sum();

        double LogVolume(Disc disc) =>
            (points.Dimension - disc.Flat.Dimension) * across + disc.Flat.Dimension * Math.Log(disc.Radius + least);
    }

    private double Reach(Flat flat, int point)
    {
        double[] coordinates = flat.Coordinates(points[point]);
        return Math.Sqrt(Vectors.Dot(coordinates, coordinates));
    }
}
