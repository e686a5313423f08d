using OmegaK.Clustering.Neighbours;

namespace OmegaK.Clustering.Ensembles;

/// <summary>Agglomerative clustering by the nearest-neighbour chain, in time that grows with the square of the points.</summary>
internal sealed class Dendrogram
{
    private readonly (int A, int B, float Similarity)[] _merges;

    /// <param name="similarities">A symmetric matrix with entries from 0 to 1. It is overwritten.</param>
    /// <param name="linkage">How a merged cluster's similarities follow from those of its halves.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Dendrogram(float[][] similarities, Linkage linkage, CancellationToken cancellationToken)
    {
        int[] sizes = [.. Enumerable.Repeat(1, similarities.Length)];
        var merges = new List<(int A, int B, float Similarity)>();
        var chain = new Stack<int>();
        while (merges.Count < sizes.Length - 1)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int last = chain.Count > 0 ? chain.Pop() : Array.FindIndex(sizes, size => size > 0);
            int before = chain.Count > 0 ? chain.Peek() : -1, nearest = MostSimilar(similarities[last], sizes, last, before);
            if (nearest == before)
            {
                merges.Add((last, chain.Pop(), similarities[last][before]));
                Merge(similarities, sizes, last, before, linkage);
                continue;
            }
            chain.Push(last);
            chain.Push(nearest);
        }
        _merges = [.. merges.OrderByDescending(merge => merge.Similarity)];
    }

    /// <summary>The partition into k clusters or, for null, the one of two or more that lasts over the widest range.</summary>
    public Partition Cut(int? k)
    {
        int points = _merges.Length + 1;
        int made = k is { } given ? points - given : Enumerable.Range(0, Math.Max(1, _merges.Length)).MaxBy(Lifetime);
        var sets = new DisjointSets(points);
        foreach ((int a, int b, _) in _merges.Take(k is null && Lifetime(made) == 0 ? points : made))
            sets.Join(a, b);
        (int[] labels, int count) = sets.Labels();
        return new Partition(labels, count);

        float Lifetime(int done) =>
            done < _merges.Length ? (done == 0 ? 1 : _merges[done - 1].Similarity) - _merges[done].Similarity : 0;
    }

    /// <summary>The cluster before this one in the chain wins ties, or the chain could go round for ever.</summary>
    private static int MostSimilar(float[] row, int[] sizes, int self, int before)
    {
        int best = before;
        for (int other = 0; other < row.Length; other++)
        {
            if (sizes[other] > 0 && other != self && (best < 0 || row[other] > row[best]))
                best = other;
        }
        return best;
    }

    private static void Merge(float[][] similarities, int[] sizes, int gone, int kept, Linkage linkage)
    {
        for (int other = 0; other < sizes.Length; other++)
        {
            float a = similarities[gone][other], b = similarities[kept][other];
            similarities[kept][other] = similarities[other][kept] = linkage switch
            {
                Linkage.Nearest => Math.Max(a, b),
                Linkage.Complete => Math.Min(a, b),
                _ => (float)(((double)a * sizes[gone] + (double)b * sizes[kept]) / (sizes[gone] + sizes[kept])),
            };
        }
        (sizes[kept], sizes[gone]) = (sizes[kept] + sizes[gone], 0);
    }
}
