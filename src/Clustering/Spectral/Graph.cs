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

    /// <summary>The graph of groups of the vertices, in which an edge sums those between two groups.</summary>
    public Graph Contracted(int[] groups, int count)
    {
        double[] sums = new double[count];
        List<int> reached = [];
        return new([.. Labelling.Members(groups, count).Select((members, group) =>
        {
            reached.Clear();
            foreach (int member in members)
            {
                foreach (Edge edge in edges[member])
                {
                    int other = groups[edge.To];
                    if (other != group && sums[other] == 0)
                        reached.Add(other);
                    sums[other] += edge.Weight;
                }
            }
            Edge[] own = [.. reached.Select(other => new Edge(other, (float)sums[other]))];
            reached.ForEach(other => sums[other] = 0);
            sums[group] = 0;
            return own;
        })]);
    }

    /// <summary>Each vertex's rank in a search by breadth. Neighbours are close in that order.</summary>
    public int[] RanksByBreadth()
    {
        int[] ranks = [.. Enumerable.Repeat(-1, Count)], queue = new int[Count];
        for (int rank = 0, found = 0, start = 0; rank < Count; rank++)
        {
            if (rank == found)
            {
                start = Array.IndexOf(ranks, -1, start);
                (queue[found], ranks[start]) = (start, found++);
            }
            foreach (Edge edge in edges[queue[rank]])
            {
                if (ranks[edge.To] < 0)
                    (queue[found], ranks[edge.To]) = (edge.To, found++);
            }
        }
        return ranks;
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
