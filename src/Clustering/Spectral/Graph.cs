using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Neighbours;

namespace OmegaK.Clustering.Spectral;

internal readonly record struct Edge(int To, float Weight);

/// <summary>An undirected graph with weights above 0: each vertex's edges, with every edge listed at both its ends.</summary>
internal sealed class Graph(Edge[][] edges)
{
    /// <summary>The most points of a graph that may join every pair. Its 25 million edges take 200 MB.</summary>
    public const int MaxDensePoints = 5000;

    public Edge[][] Edges => edges;

    public int Count => edges.Length;

    /// <summary>The graph whose weights are <paramref name="weight"/> of each pair of different vertices.</summary>
    public static Graph Dense(int count, Func<int, int, double> weight, Workers workers) => new(workers.Map(count, from =>
        Enumerable.Range(0, count).Select(to => new Edge(to, to == from ? 0 : (float)weight(from, to)))
            .Where(edge => edge.Weight > 0).ToArray()));

    public double[] Degrees() => Array.ConvertAll(edges, own => own.Sum(edge => (double)edge.Weight));

    public void Join(int a, int b, float weight)
    {
        edges[a] = [.. edges[a], new Edge(b, weight)];
        edges[b] = [.. edges[b], new Edge(a, weight)];
    }

    public (int[] Labels, int Count) Components()
    {
        var sets = new DisjointSets(Count);
        for (int from = 0; from < Count; from++)
        {
            foreach (Edge edge in edges[from])
                sets.Join(edge.To, from);
        }
        return sets.Labels();
    }
}
