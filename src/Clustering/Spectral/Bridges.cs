using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Neighbours;

namespace OmegaK.Clustering.Spectral;

/// <summary>
/// Joins stray components of a graph to their nearest points. Cutting a component off is free, so an outlier would take
/// a cluster for itself, and with more components than clusters nothing would say which belong together.
/// </summary>
internal static class Bridges
{
    // A component with less than this share of an average cluster's points is a stray.
    private const double StrayShare = 0.05;

    public static void Add(Graph graph, Points points, int? k, Workers workers)
    {
        (int[] labels, int count) = graph.Components();
        List<int>[] members = [.. Labelling.Members(labels, count).Select(own => own.ToList())];
        var bySize = new SortedSet<(int Size, int Component)>(members.Select((own, component) => (own.Count, component)));
        int most = k ?? SpectralCut.MostClusters;
        double stray = StrayShare * points.Count / (k ?? Math.Min(count, most));
        BoxTree? whole = null;
        while (bySize.Count > most || (bySize.Count > 1 && bySize.Min.Size < stray))
        {
            int smallest = bySize.Min.Component;
            (int from, int to) = ShortestBridge(smallest);
            graph.Join(from, to, 1);

            int host = labels[to];
            bySize.Remove(bySize.Min);
            bySize.Remove((members[host].Count, host));
            members[smallest].ForEach(point => labels[point] = host);
            members[host].AddRange(members[smallest]);
            bySize.Add((members[host].Count, host));
        }

        (int From, int To) ShortestBridge(int component)
        {
            // One of a point's nearest is outside if they outnumber its component. A large one is worth a tree without it.
            List<int> own = members[component];
            (BoxTree tree, int asked) = own.Count < Math.Sqrt(points.Count)
                ? (whole ??= new BoxTree(points), own.Count + 1)
                : (new BoxTree(points, Enumerable.Range(0, points.Count).Where(point => labels[point] != component)), 1);
            return workers.Map(own.Count, i =>
            {
                Neighbour outside = tree.Nearest(points.Widened(own[i]), asked).First(other => labels[other.Index] != component);
                return (outside.SquaredDistance, Pair: (own[i], outside.Index));
            }).Min().Pair;
        }
    }
}
