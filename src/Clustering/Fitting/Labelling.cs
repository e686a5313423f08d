namespace OmegaK.Clustering.Fitting;

/// <summary>Other views of a list of labels.</summary>
internal static class Labelling
{
    public static int[] Sizes(int[] labels, int k)
    {
        int[] sizes = new int[k];
        foreach (int label in labels)
            sizes[label]++;
        return sizes;
    }

    /// <summary>The indices of each cluster's points, in order.</summary>
    public static int[][] Members(int[] labels, int k)
    {
        int[][] members = [.. Sizes(labels, k).Select(size => new int[size])];
        int[] filled = new int[k];
        for (int i = 0; i < labels.Length; i++)
            members[labels[i]][filled[labels[i]]++] = i;
        return members;
    }

    /// <summary>Numbers the clusters from 0 in order of first appearance, and leaves noise as it is.</summary>
    public static (int[] Labels, int Count) Renumber(IEnumerable<int> labels)
    {
        var numbers = new Dictionary<int, int>();
        int[] renumbered = [.. labels.Select(Number)];
        return (renumbered, numbers.Count);

        int Number(int label)
        {
            if (label == Partition.Noise)
                return label;
            numbers.TryAdd(label, numbers.Count);
            return numbers[label];
        }
    }
}
