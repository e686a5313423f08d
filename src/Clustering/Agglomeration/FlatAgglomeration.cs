using OmegaK.Clustering.Agglomeration;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Mixtures;

namespace OmegaK.Clustering;

/// <summary>
/// Finds clusters that stand apart, round or flat, and their number: one, if there are none. It cuts the points into small
/// pieces, and joins those while that shortens their description as Gaussians around flats, or while no gap parts them.
/// </summary>
/// <remarks>Its labels make a good start for a method that needs k: see <see cref="IterativeClusterer.InitialLabels"/>.</remarks>
public sealed record FlatAgglomeration : Clusterer
{
    // Enough that a piece seldom reaches from one long cluster into the next.
    private const int PiecesPerCluster = 4, LeastPieces = 200;

    private const int CuttingRounds = 8, PolishingRounds = 8;

    /// <summary>The most clusters, up to 1,000. The default is 50. If it finds as many, there may be more.</summary>
    public int MaxK { get; init => field = Require.Between(value, 1, 1000); } = 50;

    /// <inheritdoc/>
    public override Partition Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        int pieces = Math.Min(Math.Max(LeastPieces, PiecesPerCluster * MaxK), points.Count / 2);
        if (pieces < 2 || points.TotalError == 0)
            return new(new int[points.Count], 1);

        return Preparation.Views(points, Seed, workers).Select(view => Join(view, pieces, workers))
            .MaxBy(found => found.ClusterCount)!;
    }

    private Partition Join(Points points, int pieces, Workers workers)
    {
        var cut = new KMeans(pieces) { Restarts = 1, MaxIterations = CuttingRounds, Seed = Seed, Threads = Threads }
            .Fit(points, workers.CancellationToken);
        var description = new Description(points, cut.Energy / (points.Count - pieces));
        int[] labels = Joining.Shortest(Group.Each(points, [.. cut.Labels], workers), description, int.MaxValue, workers)
            .Relabel(cut.Labels);
        for (int round = 0; round < PolishingRounds; round++)
        {
            int[] before = labels;
            labels = Likeliest(points, Group.Each(points, labels, workers), description, workers);
            labels = Joining.Shortest(Group.Each(points, labels, workers), description, int.MaxValue, workers).Relabel(labels);
            if (labels.AsSpan().SequenceEqual(before))
                break;
        }

        labels = Joining.Unparted(Group.Each(points, labels, workers), description, workers).Relabel(labels);
        if (labels.Max() >= MaxK)
            labels = Joining.Shortest(Group.Each(points, labels, workers), description, MaxK, workers).Relabel(labels);
        return new(labels, labels.Max() + 1);
    }

    /// <summary>Moves each point to the group that describes it best. One that is left with none is gone.</summary>
    private static int[] Likeliest(Points points, Group[] groups, Description description, Workers workers)
    {
        const int Run = 480;
        Ellipsoid[] shapes = workers.Map(groups.Length, i => description.Shape(groups[i]));
        var nearest = new Assignment(points.Count, null);
        workers.ForRuns(points.Count, Run, (first, end) =>
        {
            for (int group = 0; group < shapes.Length; group++)
            {
                double[] distances = shapes[group].Measure(points, first, end);
                double offset = shapes[group].LogDeterminant - 2 * Math.Log(groups[group].Size);
                for (int i = first; i < end; i++)
                    nearest.Offer(i, group, distances[i - first] + offset);
            }
        });
        return Labelling.Renumber(nearest.Labels).Labels;
    }
}
