using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering.Neighbours;

internal readonly record struct Neighbour(int Index, double SquaredDistance);

internal static class NearestNeighbours
{
    // In more coordinates, a search of the tree may look at most of the points, and matrix products do that faster.
    private const int MostForTree = 10, Run = 256;

    /// <summary>Each point's nearest others, nearest first; all of them if there are too few. Earlier points win ties.</summary>
    public static Neighbour[][] Of(Points points, int count, Workers workers)
    {
        count = Math.Min(count, points.Count - 1);
        if (points.Dimension > MostForTree)
            return new PairwiseDistances(points).Map(workers, (self, distances) => Nearest(self, distances, count));

        var tree = new BoxTree(points);
        var nearest = new Neighbour[points.Count][];
        workers.ForRuns(points.Count, Run, (first, end) =>
        {
            foreach (int self in tree.Order.AsSpan(first..end))
                nearest[self] = tree.Nearest(points.Widened(self), count, self);
        });
        return nearest;
    }

    /// <summary>The median distance to the last neighbour, over the points where it is not 0; or 1 if there are none.</summary>
    public static double TypicalReach(Neighbour[][] neighbours)
    {
        double[] reaches = [.. neighbours.Select(Reach).Where(reach => reach > 0).Order()];
        return reaches.Length > 0 ? reaches[reaches.Length / 2] : 1;
    }

    public static double Reach(Neighbour[] neighbours) => neighbours is [.., var last] ? Math.Sqrt(last.SquaredDistance) : 0;

    private static Neighbour[] Nearest(int self, ReadOnlySpan<double> distances, int count)
    {
        var nearest = new Neighbour[count];
        Array.Fill(nearest, new Neighbour(-1, double.PositiveInfinity));
        double worst = count > 0 ? double.PositiveInfinity : -1;
        for (int other = 0; other < distances.Length; other++)
        {
            if (distances[other] >= worst || other == self)
                continue;
            int place = count - 1;
            for (; place > 0 && nearest[place - 1].SquaredDistance > distances[other]; place--)
                nearest[place] = nearest[place - 1];
            nearest[place] = new Neighbour(other, distances[other]);
            worst = nearest[^1].SquaredDistance;
        }
        return nearest;
    }
}
