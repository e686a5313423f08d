using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Fitting;

/// <summary>The first labels of a fit: k seed points, and every point with the nearest of them.</summary>
internal static class Starts
{
    private const int Run = 4096;

    public static int[] AroundPoints(Draw draw) => Around(draw, (seed, _) => DistancesFrom(seed, draw.Points, draw.Workers));

    /// <summary>
    /// Starts from other shapes: <paramref name="distances"/> measures to the one of a seed point and a cluster.
    /// </summary>
    public static int[] Around(Draw draw, Func<int, int, double[]> distances)
    {
        var nearest = new Assignment(draw.Points.Count, null);
        int[] drawn = draw.Random.Sample(draw.Start == Start.Random ? draw.K : 1, draw.Points.Count);
        for (int cluster = 0; cluster < draw.K; cluster++)
        {
            double[] costs = cluster < drawn.Length ? distances(drawn[cluster], cluster)
                : draw.Start == Start.FarthestFirst ? distances(Vectors.IndexOfMax(nearest.Costs), cluster)
                : BestOfDraws(cluster);
            for (int i = 0; i < costs.Length; i++)
                nearest.Offer(i, cluster, costs[i]);
        }
        nearest.RepairEmptyClusters(draw.K);
        return nearest.Labels;

        // Greedy k-means++: of 2 + ln k draws, the one that leaves the least energy.
        double[] BestOfDraws(int cluster) => Enumerable.Range(0, 2 + (int)Math.Log(draw.K))
            .Select(_ => distances(draw.Random.NextWeighted(nearest.Costs), cluster))
            .MinBy(costs => EnergyWith(costs, nearest.Costs))!;
    }

    /// <summary>The labels after some rounds of k-means, which are cheap beside those of other shapes.</summary>
    public static int[] AfterKMeans(Draw draw, int rounds)
    {
        int[] labels = AroundPoints(draw);
        var method = new KMeans(draw.K) { InitialLabels = labels, MaxIterations = rounds + 1, Threads = draw.Workers.Threads };
        return [.. method.Fit(draw.Points, draw.Workers.CancellationToken).Labels];
    }

    public static int[] FromLabels(IReadOnlyList<int> labels, int count, int k)
    {
        if (labels.Count != count || labels.Any(label => label < 0 || label >= k))
            throw new ArgumentException($"the initial labels must be {count} numbers from 0 to {k - 1}");
        var given = new Assignment(count, null);
        for (int i = 0; i < count; i++)
            given.Offer(i, labels[i], 0);
        given.RepairEmptyClusters(k);
        return given.Labels;
    }

    public static double[] DistancesFrom(int seed, Points points, Workers workers)
    {
        double[] centre = points.Widened(seed), distances = new double[points.Count];
        workers.ForRuns(points.Count, Run, (first, end) =>
        {
            for (int i = first; i < end; i++)
                distances[i] = Vectors.SquaredDistance(points[i], centre);
        });
        return distances;
    }

    private static double EnergyWith(double[] distances, double[] costs)
    {
        double energy = 0;
        for (int i = 0; i < costs.Length; i++)
            energy += double.MinNative(distances[i], costs[i]);
        return energy;
    }
}
