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
            ? Measure(points, labels, new Workers(threads, cancellationToken))
            : throw new ArgumentException($"there are {labels.Count} labels for {points.Count} points");
    }

    /// <summary>The score of a fixed sample of the points, or of all if they are few.</summary>
    internal static double OfSample(Points points, IReadOnlyList<int> labels, Workers workers)
    {
        int[] sample = new SeededRandom(0).Sample(SampleSize, points.Count);
        return Measure(points.Subset(sample), Array.ConvertAll(sample, i => labels[i]), workers).Average();
    }

    private static double[] Measure(Points points, IReadOnlyList<int> given, Workers workers)
    {
        (int[] labels, int count) = Labelling.Renumber(given);
        IReadOnlyList<int> sizes = new Partition(labels, count).Sizes;
        return new PairwiseDistances(points).Map(workers, (point, squares) =>
        {
            int own = labels[point];
            if (own == Partition.Noise || sizes[own] == 1 || count == 1)
                return 0;
            double[] sums = new double[count];
            for (int other = 0; other < labels.Length; other++)
            {
                if (labels[other] != Partition.Noise)
                    sums[labels[other]] += Math.Sqrt(squares[other]);
            }
            double inside = sums[own] / (sizes[own] - 1);
            double next = Enumerable.Range(0, count).Where(cluster => cluster != own)
                .Min(cluster => sums[cluster] / sizes[cluster]);
            return inside == next ? 0 : (next - inside) / Math.Max(inside, next);
        });
    }
}
