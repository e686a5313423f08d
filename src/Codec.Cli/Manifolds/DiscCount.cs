using OmegaK.Clustering;

namespace OmegaK.Cli.Manifolds;

/// <summary>Chooses the number of discs for a manifold.</summary>
internal static class DiscCount
{
    private const int MostPoints = 5000, MostDiscs = 256;

    // With fewer points than this for each axis, a cell looks flat by chance.
    private const int LeastPerAxis = 8;

    // Each trial has this many times the discs of the last.
    private const double Step = 1.25;

    // Averaging many fits removes noise but not the cut corners, so smaller discs pay. Noisy curves and a torus agree on this.
    private const double Surplus = 1.5;

    public static int Choose(Points points, int dimension, int seed, int threads) =>
        (int)(Surplus * Thinnest(points, dimension, seed, threads));

    /// <summary>
    /// The k whose cells of k-means are thinnest for their width. Fewer are thickened by the manifold's bends, and more are
    /// narrow beside its noise.
    /// </summary>
    private static int Thinnest(Points points, int dimension, int seed, int threads)
    {
        int[] order = [.. Enumerable.Range(0, points.Count)];
        new Random(seed).Shuffle(order);
        var sample = points.Subset(order.Take(MostPoints));
        int most = Math.Clamp(sample.Count / (LeastPerAxis * (dimension + 1)), 1, MostDiscs);
        return Trials(most).MinBy(k =>
        {
            var method = new OmegaKMeans(k, Weights.Dimension(0)) { Seed = seed, Threads = threads };
            var cells = (method with { Restarts = 1, MaxIterations = 10 }).Fit(sample).Clusters;
            double across = cells.Sum(cell => cell.Error(dimension));
            double along = cells.Sum(cell => cell.Error(dimension - 1)) - across;
            return along > 0 ? across / along : double.PositiveInfinity;
        });
    }

    private static IEnumerable<int> Trials(int most)
    {
        for (int k = 1; k <= most; k = (int)Math.Ceiling(k * Step))
            yield return k;
    }
}
