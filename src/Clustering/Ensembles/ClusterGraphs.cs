using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Spectral;

namespace OmegaK.Clustering.Ensembles;

/// <summary>
/// The two graphs of Fern and Brodley that have a vertex for every cluster of an ensemble. Both are sparse, so they take any
/// number of points. A point that is noise in every clustering is in neither, and stays noise.
/// </summary>
internal sealed class ClusterGraphs
{
    private readonly int _count;
    private readonly int[] _points;

    // The clusters that hold each of those points, and the positions among them of each cluster's own.
    private readonly int[][] _clustersOf, _membersOf;

    public ClusterGraphs(int[][] ensemble)
    {
        int[] firsts = new int[ensemble.Length + 1];
        for (int i = 0; i < ensemble.Length; i++)
            firsts[i + 1] = firsts[i] + ensemble[i].Max() + 1;
        _count = ensemble[0].Length;
        _points = [.. Enumerable.Range(0, _count).Where(point => ensemble.Any(labels => labels[point] != Partition.Noise))];
        _clustersOf = Array.ConvertAll(_points, point => Enumerable.Range(0, ensemble.Length)
            .Where(i => ensemble[i][point] != Partition.Noise).Select(i => firsts[i] + ensemble[i][point]).ToArray());
        ILookup<int, int> members = _clustersOf.Index()
            .SelectMany(point => point.Item, (point, cluster) => (point.Index, cluster))
            .ToLookup(edge => edge.cluster, edge => edge.Index);
        _membersOf = [.. Enumerable.Range(0, firsts[^1]).Select(cluster => members[cluster].ToArray())];
    }

    /// <summary>
    /// Joins clusters by their Jaccard index, cuts them into groups, and gives each point the group that holds it most often.
    /// </summary>
    public Partition CutClusters(int? k, int seed, Workers workers)
    {
        var graph = new Graph(workers.Map(_membersOf.Length, cluster => _membersOf[cluster]
            .SelectMany(point => _clustersOf[point]).Where(other => other != cluster).CountBy(other => other)
            .Select(shared => new Edge(shared.Key,
                (float)shared.Value / (_membersOf[cluster].Length + _membersOf[shared.Key].Length - shared.Value))).ToArray()));
        IReadOnlyList<int> groups = Cut(graph, k, seed, workers);
        return Label(point => _clustersOf[point].CountBy(cluster => groups[cluster]).MaxBy(votes => votes.Value).Key);
    }

    /// <summary>Joins each point to its clusters, and cuts points and clusters together.</summary>
    public Partition CutHybrid(int? k, int seed, Workers workers)
    {
        var graph = new Graph(
        [
            .. _clustersOf.Select(clusters => Array.ConvertAll(clusters, cluster => new Edge(_points.Length + cluster, 1))),
            .. _membersOf.Select(members => Array.ConvertAll(members, point => new Edge(point, 1))),
        ]);
        IReadOnlyList<int> groups = Cut(graph, k, seed, workers);
        return Label(point => groups[point]);
    }

    private static IReadOnlyList<int> Cut(Graph graph, int? k, int seed, Workers workers) => graph.Count == 0 ? []
        : SpectralCut.Of(graph, k > graph.Count ? graph.Count : k, Laplacian.RandomWalk, seed, workers).Labels;

    private Partition Label(Func<int, int> groupOf)
    {
        int[] groups = [.. Enumerable.Repeat(Partition.Noise, _count)];
        foreach ((int position, int point) in _points.Index())
            groups[point] = groupOf(position);
        (int[] labels, int count) = Labelling.Renumber(groups);
        return new Partition(labels, count);
    }
}
