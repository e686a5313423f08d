using OmegaK.Clustering.Ensembles;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Spectral;

namespace OmegaK.Clustering;

/// <summary>
/// Makes one clustering from many. <see cref="Fit"/> makes its own by k-means with many small clusters, whose overlaps
/// trace clusters of any shape; <see cref="Combine"/> takes yours.
/// </summary>
public sealed record Consensus : Clusterer
{
    /// <summary>The most points for the rules that hold a similarity for every pair.</summary>
    public const int MaxPoints = Graph.MaxDensePoints;

    private const int MemberIterations = 10;

    /// <summary>Creates the method.</summary>
    /// <param name="k">The number of clusters, or null to take it from the eigengap or from the longest lifetime.</param>
    public Consensus(int? k = null) => K = Require.AtLeast(k, 1);

    /// <summary>The number of clusters, or null if the rule chooses it.</summary>
    public int? K { get; }

    /// <summary>How the clusterings are combined. The default is the graph cut.</summary>
    public ConsensusRule Rule { get; init; }

    /// <summary>How <see cref="ConsensusRule.CoAssociation"/> merges the points. The default is the average link.</summary>
    public Linkage Linkage { get; init; }

    /// <summary>The number of clusterings that <see cref="Fit"/> makes. The default is 50.</summary>
    public int Members { get; init => field = Require.AtLeast(value, 1); } = 50;

    /// <summary>What each of them sees of the data. The default is all of it.</summary>
    public Resampling Resampling { get; init; }

    private bool Optimises => Rule is ConsensusRule.Mixture or ConsensusRule.CategoryUtility or ConsensusRule.MutualInformation;

    /// <summary>For each pair of points, the share of the clusterings that put them in one cluster. Noise is in none.</summary>
    /// <exception cref="ArgumentException">
    /// The clusterings differ in length, or have more than <see cref="MaxPoints"/> points.
    /// </exception>
    public static float[][] CoAssociation(IEnumerable<IReadOnlyList<int>> clusterings) =>
        CoAssociation(Checked(clusterings), new Workers(1, default));

    /// <inheritdoc/>
    public override Partition Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        RequireSuitable(points.Count);
        return Combine(workers.Map(Members, i => Member(points, new SeededRandom(Seed, i), cancellationToken)),
            cancellationToken);
    }

    /// <summary>
    /// Combines clusterings of the same points, each a list of labels. They may differ in their numbers of clusters.
    /// </summary>
    /// <exception cref="ArgumentException">The clusterings differ in length, or do not suit the settings.</exception>
    public Partition Combine(IEnumerable<IReadOnlyList<int>> clusterings, CancellationToken cancellationToken = default)
    {
        int[][] ensemble = Checked(clusterings);
        RequireSuitable(ensemble[0].Length);
        var workers = new Workers(Threads, cancellationToken);
        return Rule switch
        {
            ConsensusRule.Mixture => LabelMixture.Fit(ensemble, K!.Value, Seed, workers),
            ConsensusRule.CategoryUtility or ConsensusRule.MutualInformation =>
                MedianClustering.Fit(ensemble, K!.Value, Rule, Seed, workers),
            ConsensusRule.ClusterGraph => new ClusterGraphs(ensemble).CutClusters(K, Seed, workers),
            ConsensusRule.HybridGraph => new ClusterGraphs(ensemble).CutHybrid(K, Seed, workers),
            ConsensusRule.CoAssociation => new Dendrogram(CoAssociation(ensemble, workers), Linkage, cancellationToken).Cut(K),
            _ => CutPoints(CoAssociation(ensemble, workers), workers),
        };
    }

    private static int[][] Checked(IEnumerable<IReadOnlyList<int>> clusterings)
    {
        int[][] ensemble = [.. clusterings.Select(labels => Labelling.Renumber(labels).Labels)];
        return ensemble is [[_, ..], ..] && ensemble.All(labels => labels.Length == ensemble[0].Length)
            ? ensemble
            : throw new ArgumentException("a consensus needs one or more clusterings, all of the same points");
    }

    private static float[][] CoAssociation(int[][] ensemble, Workers workers)
    {
        int count = ensemble[0].Length;
        Require.WithinLimit(count, MaxPoints, "a co-association matrix");
        ILookup<int, int>[] members = Array.ConvertAll(ensemble, labels => Enumerable.Range(0, count).ToLookup(i => labels[i]));
        return workers.Map(count, point =>
        {
            int[] votes = new int[count];
            foreach ((int[] labels, ILookup<int, int> clusters) in ensemble.Zip(members))
            {
                foreach (int other in labels[point] == Partition.Noise ? [point] : clusters[labels[point]])
                    votes[other]++;
            }
            return Array.ConvertAll(votes, vote => (float)vote / ensemble.Length);
        });
    }

    private SpectralPartition CutPoints(float[][] together, Workers workers) =>
        SpectralCut.Of(Graph.Dense(together.Length, (a, b) => together[a][b], workers), K, Laplacian.RandomWalk, Seed, workers);

    private void RequireSuitable(int count)
    {
        Require.EnoughPoints(count, K ?? 1);
        if (Rule is ConsensusRule.GraphCut or ConsensusRule.CoAssociation)
            Require.WithinLimit(count, MaxPoints, "a consensus by co-association or graph cut");
        else if (Optimises && K is null)
            throw new ArgumentException("a consensus by a mixture or a utility needs the number of clusters");
    }

    private int[] Member(Points points, SeededRandom random, CancellationToken cancellationToken)
    {
        // A mixture or a utility scores each member on its own, so it cannot follow a chain of small clusters.
        int fewest = Optimises ? K!.Value : Math.Max(K ?? 2, (int)Math.Sqrt(points.Count) - 1);
        int half = (points.Dimension + 1) / 2;
        Points view = Resampling switch
        {
            Resampling.Features => points.Columns(random.Sample(half, points.Dimension)),
            Resampling.Projection => RandomProjection.Apply(points, half, ProjectionRule.Gaussian, random.Next()),
            _ => points,
        };
        Points sample = Resampling == Resampling.Bootstrap
            ? view.Subset(Enumerable.Range(0, view.Count).Select(_ => random.Next(view.Count)))
            : view;
        int clusters = Math.Min(points.Count, fewest + random.Next(fewest + 1));
        return new KMeans(clusters) { Seed = random.Next(), Restarts = 1, MaxIterations = MemberIterations, Threads = 1 }
            .Fit(sample, cancellationToken).Predict(view, cancellationToken);
    }
}
