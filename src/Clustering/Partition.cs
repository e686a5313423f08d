namespace OmegaK.Clustering;

/// <summary>What every method gives: a cluster for each point.</summary>
public class Partition
{
    /// <summary>The label of a point that belongs to no cluster.</summary>
    public const int Noise = -1;

    internal Partition(int[] labels, int clusterCount)
    {
        int[] sizes = new int[clusterCount];
        foreach (int label in labels)
        {
            if (label != Noise)
                sizes[label]++;
        }
        (Labels, Sizes) = (labels, sizes);
    }

    /// <summary>Each point's cluster, from 0, or <see cref="Noise"/>.</summary>
    public IReadOnlyList<int> Labels { get; }

    /// <summary>The number of points in each cluster.</summary>
    public IReadOnlyList<int> Sizes { get; }

    /// <summary>The number of clusters.</summary>
    public int ClusterCount => Sizes.Count;
}
