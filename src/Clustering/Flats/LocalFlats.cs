using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering.Flats;

/// <summary>
/// A start from the flats through the seed points' neighbourhoods. The cells around seed points cut across flats that
/// cross or run side by side, and a fit seldom recovers from that.
/// </summary>
internal static class LocalFlats
{
    // A neighbourhood is this share of an average cluster: small enough to lie within one, large enough to see past its noise.
    private const int NeighbourhoodsPerCluster = 8;

    public static int[] FirstLabels(Draw draw, Func<int, Weights> weightsOf, bool throughOrigin) =>
        Starts.Around(draw, (seed, cluster) =>
        {
            (Points points, Weights weights) = (draw.Points, weightsOf(cluster));
            int size = Math.Max(2 * weights.MaxDimension + 3, points.Count / draw.K / NeighbourhoodsPerCluster);
            double[] distances = Starts.DistancesFrom(seed, points, draw.Workers);
            int[] near = [.. Enumerable.Range(0, points.Count).OrderBy(i => distances[i]).Take(size)];

            Flat flat = Pca.FitOne(points, near, throughOrigin, draw.Workers, weights.MaxDimension).Flat;
            return FlatGauge.Nearest(points, [new FlatGauge(flat, weights)], null, draw.Workers).Costs;
        });
}
