using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Neighbours;

namespace OmegaK.Clustering.Tests;

public class NeighbourTests
{
    [Fact]
    public void A_large_connected_graph_is_cut_where_it_is_thinnest()
    {
        Shapes shapes = Shapes.Of(2000, Shapes.Blob(1, 0, 0), Shapes.Blob(1, 6, 0), Shapes.Blob(1, 12, 0));

        SpectralPartition result = new SpectralClustering(3).Fit(shapes.Points);

        Assert.InRange(result.Eigenvalues[2], 1e-9, 1e-3);
        Assert.InRange(shapes.Agreement(result), 0.98, 1);
    }

    [Theory]
    [InlineData(1, 1000)]
    [InlineData(2, 1)]
    [InlineData(3, 0)]
    [InlineData(5, 2)]
    [InlineData(10, 100)]
    public void The_tree_finds_what_a_look_at_every_point_does_ties_included(int dimension, int stepsInUnit)
    {
        Points noise = Shapes.Noise(700, dimension);
        Points points = Points.Create(700, dimension, (i, j) => Math.Round(stepsInUnit * noise[i][j]));
        var tree = new BoxTree(points);

        Neighbour[][] nearest = NearestNeighbours.Of(points, 9, default);

        for (int self = 0; self < points.Count; self += 7)
        {
            Neighbour[] all = [.. Enumerable.Range(0, points.Count)
                .Select(i => new Neighbour(i, Vectors.SquaredDistance(points[i], points.Widened(self))))
                .OrderBy(other => other.SquaredDistance)];
            List<Neighbour> within = [];
            tree.AddWithin(points.Widened(self), all[30].SquaredDistance, within);
            Assert.Equal(all.Where(other => other.Index != self).Take(9), nearest[self]);
            Assert.Equal(all.Where(other => other.SquaredDistance <= all[30].SquaredDistance).ToHashSet(), within.ToHashSet());
        }
    }
}
