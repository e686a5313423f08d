using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Neighbours;

namespace OmegaK.Clustering;

/// <summary>How much nearer points are to their own cluster than to the next, from -1 to 1. It favours round clusters.</summary>
public static class Silhouette
{
    private const int SampleSize = 3000;

    /// <summary>The mean of <see cref="Each"/>.</summary>
    public static double Score(
        Points points, IReadOnlyList<int> labels, int threads = 0, CancellationToken cancellationToken = default) =>
        Each(points, labels, threads, cancellationToken).Average();

    /// <summary>
    /// Each point's silhouette: 0 for noise, for a point alone, and if there is one cluster. Its time is quadratic.
    /// </summary>
    /// <param name="threads">The most threads to use, or 0 for one a core. It never changes the result.</param>
    public static double[] Each(
        Points points, IReadOnlyList<int> labels, int threads = 0, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(labels);
        return labels.Count == points.Count
            ? [.. Measure(points, [labels], new Workers(threads, cancellationToken)).Select(scores => scores[0])]
            : throw new ArgumentException($"there are {labels.Count} labels for {points.Count} points");
    }

    /// <summary>Each partition's score on a fixed sample of the points, or on all if they are few.</summary>
    internal static double[] OfSample(Points points, Partition[] partitions, Workers workers)
    {
        int[] sample = new SeededRandom(0).Sample(SampleSize, points.Count);
        double[][] scores = Measure(
            points.Subset(sample), partitions.Select(each => Array.ConvertAll(sample, i => each.Labels[i])), workers);
        return [.. partitions.Select((_, i) => scores.Average(own => own[i]))];
    }

    /// <summary>For each point, its silhouette under each labelling. They share the work of the distances.</summary>
    private static double[][] Measure(Points points, IEnumerable<IReadOnlyList<int>> labellings, Workers workers)
    {
        (int[] Labels, IReadOnlyList<int> Sizes)[] all = [.. labellings.Select(Labelling.Renumber)
            .Select(each => (each.Labels, new Partition(each.Labels, each.Count).Sizes))];
        return new PairwiseDistances(points).Map(workers, (point, squares) =>
        {
            double[] distances = new double[squares.Length];
            for (int other = 0; other < distances.Length; other++)
                distances[other] = Math.Sqrt(squares[other]);
            return Array.ConvertAll(all, each => Of(each.Labels[point], distances, each.Labels, each.Sizes));
        });
    }

    private static double Of(int own, double[] distances, int[] labels, IReadOnlyList<int> sizes)
    {
        if (own == Partition.Noise || sizes[own] == 1 || sizes.Count == 1)
            return 0;
        double[] sums = new double[sizes.Count];
        for (int other = 0; other < labels.Length; other++)
        {
            if (labels[other] != Partition.Noise)
                sums[labels[other]] += distances[other];
        }
        double inside = sums[own] / (sizes[own] - 1);
        double next = Enumerable.Range(0, sums.Length).Where(cluster => cluster != own)
            .Min(cluster => sums[cluster] / sizes[cluster]);
        return inside == next ? 0 : (next - inside) / Math.Max(inside, next);
    }
}
