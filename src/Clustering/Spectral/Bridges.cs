using OmegaK.Clustering.Fitting;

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
        while (bySize.Count > most || (bySize.Count > 1 && bySize.Min.Size < stray))
        {
            int smallest = bySize.Min.Component;
            (int from, int to) = members[smallest].Select(point => NearestOutside(point, points, labels, workers)).Min().Pair;
            graph.Join(from, to, 1);

            int host = labels[to];
            bySize.Remove(bySize.Min);
            bySize.Remove((members[host].Count, host));
            members[smallest].ForEach(point => labels[point] = host);
            members[host].AddRange(members[smallest]);
            bySize.Add((members[host].Count, host));
        }
    }

    private static (double Distance, (int From, int To) Pair) NearestOutside(
        int point, Points points, int[] labels, Workers workers)
    {
        double[] distances = Starts.DistancesFrom(point, points, workers);
        int nearest = -1;
        for (int other = 0; other < labels.Length; other++)
        {
            if (labels[other] != labels[point] && (nearest < 0 || distances[other] < distances[nearest]))
                nearest = other;
        }
        return (distances[nearest], (point, nearest));
    }
}
