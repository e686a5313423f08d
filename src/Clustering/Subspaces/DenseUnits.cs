using OmegaK.Clustering.Neighbours;

namespace OmegaK.Clustering.Subspaces;

/// <summary>The units of a grid that hold at least <paramref name="least"/> points, and the clusters that they make.</summary>
internal sealed class DenseUnits(Grid grid, int least)
{
    // What it costs to say that a unit is dense, in nats. It keeps chance crowding from counting as evidence.
    private const double UnitCost = 2;

    /// <summary>
    /// How much likelier a subspace's dense units make their points than a uniform spread; null if it has none.
    /// </summary>
    public double? Evidence(int[] subspace) =>
        grid.Counts(subspace).Values.Where(count => count >= least).ToArray() is [_, ..] dense
            ? dense.Sum(count => Evidence(count, subspace.Length))
            : null;

    /// <summary>
    /// Each set of dense units that share faces, with the points in them and in the sparse units that they touch.
    /// </summary>
    public SubspaceCluster[] Clusters(int[] subspace)
    {
        Dictionary<ulong, int> counts = grid.Counts(subspace);
        ulong[] dense = [.. counts.Keys.Where(unit => counts[unit] >= least)];
        Dictionary<ulong, int> indices = dense.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var connected = new DisjointSets(dense.Length);
        foreach (ulong unit in dense)
        {
            foreach (ulong neighbour in DenseAround(unit))
                connected.Join(indices[neighbour], indices[unit]);
        }

        (int[] labels, int count) = connected.Labels();
        Dictionary<ulong, int> owners = counts.Keys.ToDictionary(unit => unit, Owner);
        ILookup<int, int> members = Enumerable.Range(0, grid.Count).ToLookup(point => owners[grid.UnitOf(point, subspace)]);
        ILookup<int, double> evidence = dense.ToLookup(unit => owners[unit], unit => Evidence(counts[unit], subspace.Length));
        return [.. Enumerable.Range(0, count).Select(i => new SubspaceCluster(subspace, [.. members[i]], evidence[i].Sum()))];

        IEnumerable<ulong> DenseAround(ulong unit) => grid.Neighbours(unit, subspace.Length).Where(indices.ContainsKey);

        int Owner(ulong unit) => indices.TryGetValue(unit, out int index) ? labels[index]
            : DenseAround(unit).Any() ? labels[indices[DenseAround(unit).MaxBy(neighbour => counts[neighbour])]]
            : Partition.Noise;
    }

    private double Evidence(int count, int dimension) =>
        count * (Math.Log((double)count / grid.Count) + dimension * Math.Log(grid.Intervals)) - UnitCost * dimension;
}
