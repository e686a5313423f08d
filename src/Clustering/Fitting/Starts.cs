using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Fitting;

/// <summary>The first labels of a fit: k seed points, and every point with the nearest of them.</summary>
internal static class Starts
{
    private const int Run = 4096;

    public static int[] Choose(Start start, Points points, int k, SeededRandom random, Workers workers)
    {
        var nearest = new Assignment(points.Count, null);
        int[] drawn = random.Sample(start == Start.Random ? k : 1, points.Count);
        for (int cluster = 0; cluster < k; cluster++)
        {
            double[] distances = cluster < drawn.Length ? DistancesFrom(drawn[cluster], points, workers)
                : start == Start.FarthestFirst ? DistancesFrom(Vectors.IndexOfMax(nearest.Costs), points, workers)
                : BestOfDraws(points, k, nearest.Costs, random, workers);
            for (int i = 0; i < points.Count; i++)
                nearest.Offer(i, cluster, distances[i]);
        }
        nearest.RepairEmptyClusters(k);
        return nearest.Labels;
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

    /// <summary>Greedy k-means++: of 2 + ln k draws, the one that leaves the least energy.</summary>
    private static double[] BestOfDraws(Points points, int k, double[] costs, SeededRandom random, Workers workers) =>
        Enumerable.Range(0, 2 + (int)Math.Log(k))
            .Select(_ => DistancesFrom(random.NextWeighted(costs), points, workers))
            .MinBy(distances => EnergyWith(distances, costs))!;

    private static double EnergyWith(double[] distances, double[] costs)
    {
        double energy = 0;
        for (int i = 0; i < costs.Length; i++)
            energy += double.MinNative(distances[i], costs[i]);
        return energy;
    }

    private static double[] DistancesFrom(int seed, Points points, Workers workers)
    {
        double[] centre = points.Widened(seed), distances = new double[points.Count];
        workers.ForRuns(points.Count, Run, (first, end) =>
        {
            for (int i = first; i < end; i++)
                distances[i] = Vectors.SquaredDistance(points[i], centre);
        });
        return distances;
    }
}
