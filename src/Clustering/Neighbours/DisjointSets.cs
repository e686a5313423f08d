namespace OmegaK.Clustering.Neighbours;

/// <summary>Union-find.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parents = [.. Enumerable.Range(0, count)];

    public int Find(int item)
    {
        while (_parents[item] != item)
            item = _parents[item] = _parents[_parents[item]];
        return item;
    }

    /// <summary>
    /// Puts the set of <paramref name="item"/> into that of <paramref name="keeper"/>, whose root stays the root.
    /// </summary>
    public void Join(int item, int keeper) => _parents[Find(item)] = Find(keeper);

    /// <summary>The sets, numbered from 0 in order of their first items.</summary>
    public (int[] Labels, int Count) Labels() => Fitting.Labelling.Renumber(Enumerable.Range(0, _parents.Length).Select(Find));
}
