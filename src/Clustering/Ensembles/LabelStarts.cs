using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering.Ensembles;

/// <summary>The starts of the rules that climb to a consensus.</summary>
internal static class LabelStarts
{
    private const int Restarts = 10;

    /// <summary>The labels with the highest merit that <paramref name="climb"/> reaches from any start.</summary>
    public static Partition Best(
        int[][] ensemble, int k, int seed, Workers workers, Func<int[], (int[] Labels, double Merit)> climb)
    {
        int[] best = workers.Map(Restarts, restart => climb(Draw(ensemble, k, new SeededRandom(seed, restart))))
            .MaxBy(fit => fit.Merit).Labels;
        (int[] labels, int count) = Labelling.Renumber(best);
        return new Partition(labels, count);
    }

    /// <summary>k-means++, with the number of clusterings that part two points as their distance.</summary>
    private static int[] Draw(int[][] ensemble, int k, SeededRandom random)
    {
        int count = ensemble[0].Length;
        var nearest = new Assignment(count, null);
        for (int cluster = 0; cluster < k; cluster++)
        {
            int seed = cluster == 0 ? random.Next(count) : random.NextWeighted(nearest.Costs);
            for (int point = 0; point < count; point++)
                nearest.Offer(point, cluster, Math.Pow(ensemble.Count(labels => labels[point] != labels[seed]), 2));
        }
        return nearest.Labels;
    }
}
