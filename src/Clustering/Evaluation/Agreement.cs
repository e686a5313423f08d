namespace OmegaK.Clustering;

/// <summary>
/// How far two clusterings of the same points agree, whatever their labels are called. Noise is one more cluster.
/// </summary>
public static class Agreement
{
    /// <summary>The adjusted Rand index: 1 for the same clusters, and about 0 for unrelated ones.</summary>
    public static double AdjustedRand(IReadOnlyList<int> first, IReadOnlyList<int> second)
    {
        (double ofFirst, double ofSecond, double ofBoth) = Sums(first, second, Pairs);
        double expected = ofFirst * ofSecond / Math.Max(1, Pairs(first.Count)), most = (ofFirst + ofSecond) / 2;
        return ofFirst == ofBoth && ofSecond == ofBoth ? 1 : (ofBoth - expected) / (most - expected);

        static double Pairs(int size) => size * (size - 1.0) / 2;
    }

    /// <summary>
    /// The mutual information over the mean of the two entropies: 1 for the same clusters, 0 for independent ones.
    /// </summary>
    public static double NormalisedMutualInformation(IReadOnlyList<int> first, IReadOnlyList<int> second)
    {
        (double ofFirst, double ofSecond, double ofBoth) =
            Sums(first, second, size => size * Math.Log((double)first.Count / size));
        return ofFirst + ofSecond > 0 ? Math.Clamp(2 - 2 * ofBoth / (ofFirst + ofSecond), 0, 1) : 1;
    }

    /// <summary>A function of the clusters' sizes, summed over each clustering and over their intersections.</summary>
    private static (double First, double Second, double Both) Sums(
        IReadOnlyList<int> first, IReadOnlyList<int> second, Func<int, double> term)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        return first.Count == second.Count
            ? (Sum(first), Sum(second), Sum(first.Zip(second)))
            : throw new ArgumentException($"one clustering has {first.Count} labels, and the other {second.Count}");

        double Sum<T>(IEnumerable<T> labels) where T : notnull => labels.CountBy(label => label).Sum(pair => term(pair.Value));
    }
}
