using OmegaK.Clustering.Density;
using OmegaK.Clustering.Kernels;
using static OmegaK.Clustering.Tests.Shapes;

namespace OmegaK.Clustering.Tests;

public class DensityTests
{
    [Fact]
    public void Thirty_peaks_that_touch_stay_apart()
    {
        Shapes shapes = Of(100,
            [.. Enumerable.Range(0, 30).Select(i => Blob(0.8, 4 * (i / 5) + 2 * (i % 5 % 2), 3.5 * (i % 5)))]);

        DensityPartition result = new Denclue().Fit(shapes.Points);

        Assert.Equal(30, result.ClusterCount);
        Assert.InRange(shapes.Agreement(result), 0.9, 1);
    }

    [Theory]
    [InlineData(300)]
    [InlineData(3000)]
    public void Chance_dips_do_not_cut_a_ring(int each) =>
        Assert.Equal(1, Rings(each).Agreement(new Denclue().Fit(Rings(each).Points)));

    [Theory]
    [InlineData(0, 1)]
    [InlineData(200, 2)]
    [InlineData(1000, 0)]
    public void The_threshold_cuts_ridges_and_then_peaks(double minDensity, int clusters)
    {
        // The peaks are near 350, and the ridge between them near 130.
        Points points = Of(1000, Blob(1, 0), Blob(1, 4)).Points;

        DensityPartition result = new Denclue { Sigma = 0.4, Ridge = 0.1, MinDensity = minDensity }.Fit(points);

        Assert.Equal(clusters, result.ClusterCount);
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(5, 1)]
    [InlineData(5, 0.01)]
    [InlineData(8, 1)]
    public void Summed_cubes_give_nearly_the_density_of_their_points(int dimension, double thickness)
    {
        Points points = Of(2000, Segment(new double[dimension], [.. Enumerable.Repeat(5.0, dimension)], thickness)).Points;

        IReadOnlyList<double> densities = new Denclue { Sigma = 0.8 }.Fit(points).Densities;

        Assert.All(Enumerable.Range(0, 50), i => Assert.Equal(1, densities[i] / Enumerable.Range(0, points.Count)
            .Sum(j => Math.Exp(-Vectors.SquaredDistance(points[j], points.Widened(i)) / 0.64 / 2)), 0.06));
    }

    [Fact]
    public void The_number_of_climbs_follows_the_cubes_and_not_the_points()
    {
        Points points = Noise(20_000, 2);
        int[][] cubes = Cubes.Of(points, sigma: 1, populated: 1);

        Assert.InRange(Sites.Of(points, cubes, sigma: 1, default).Places.Count, cubes.Length, 16 * 25);
    }

    [Theory]
    [InlineData(3, new[] { 0, 0, 0, 0, -1 })]
    [InlineData(4, new[] { -1, -1, -1, -1, -1 })]
    public void Only_full_cubes_and_their_neighbours_are_clustered(int populated, int[] labels) => Assert.Equal(
        labels, new Denclue { Sigma = 1, MinCubePoints = populated, MinDensity = 0 }.Fit(Line(1, 1.2f, 1.4f, 2.5f, 30)).Labels);
}
