namespace OmegaK.Clustering;

/// <summary>Clusters in subspaces. They can overlap, so the labels come from the strongest ones that mostly do not.</summary>
public sealed class SubspacePartition : Partition
{
    // A cluster gives labels only if it holds between these shares of the points: less is chance, and more divides nothing.
    private const double LeastShare = 0.03, MostShare = 0.95;

    private SubspacePartition(int[] labels, List<SubspaceCluster> clusters, SubspaceCluster[] all)
        : base(labels, clusters.Count) =>
        (Clusters, AllClusters) = (clusters, all);

    /// <summary>The cluster behind each label. A point in several has the first one's label.</summary>
    public IReadOnlyList<SubspaceCluster> Clusters { get; }

    /// <summary>Every cluster of every subspace that was examined, the strongest first.</summary>
    public IReadOnlyList<SubspaceCluster> AllClusters { get; }

    internal static SubspacePartition Of(int count, SubspaceCluster[] found)
    {
        SubspaceCluster[] all = [.. found.OrderByDescending(cluster => cluster.Evidence)];
        SubspaceCluster[] usable = [.. all.Where(cluster =>
            cluster.Evidence > 0 && cluster.Members.Count >= LeastShare * count && cluster.Members.Count <= MostShare * count)];

        // Subspaces compete as wholes, or the shadow that two clusters cast in one coordinate would outweigh each of them.
        usable = [.. usable.GroupBy(cluster => string.Join(',', cluster.Columns))
            .OrderByDescending(subspace => subspace.Sum(cluster => cluster.Evidence)).SelectMany(subspace => subspace)];

        int[] labels = [.. Enumerable.Repeat(Noise, count)];
        var chosen = new List<SubspaceCluster>();
        foreach (SubspaceCluster cluster in usable.Length > 0 ? usable : all.Take(1))
        {
            int[] free = [.. cluster.Members.Where(point => labels[point] == Noise)];
            if (2 * free.Length <= cluster.Members.Count)
                continue;
            Array.ForEach(free, point => labels[point] = chosen.Count);
            chosen.Add(cluster);
        }
        return new SubspacePartition(labels, chosen, all);
    }
}
