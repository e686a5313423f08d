using static OmegaK.Clustering.Tests.Shapes;

namespace OmegaK.Clustering.Tests;

public class AgglomerationTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(13)]
    [InlineData(36)]
    public void Round_clusters_are_counted(int k) => Finds(Grid(k));

    [Theory]
    [InlineData(2)]
    [InlineData(30)]
    public void Lines_side_by_side_are_counted(int k) => Finds(Of(60, [.. Enumerable.Range(0, k)
        .Select(i => Segment([0, 2 * (i / 6), 2 * (i % 6)], [8, 2 * (i / 6), 2 * (i % 6)], 0.05))]));

    [Fact]
    public void Lines_that_cross_are_two() => Finds(Cross());

    [Fact]
    public void Clusters_of_fewer_points_than_coordinates_are_counted() =>
        Finds(Of(20, [.. Enumerable.Range(0, 3).Select(i => Blob(1, [.. Enumerable.Repeat(0.75 * i, 400)]))]));

    [Theory]
    [InlineData(500, 2)]
    [InlineData(30, 100)]
    public void One_cloud_is_one_cluster(int count, int dimension) =>
        Assert.Equal(1, new FlatAgglomeration().Fit(Noise(count, dimension)).ClusterCount);

    [Fact]
    public void More_clusters_than_the_limit_give_exactly_the_limit() =>
        Assert.Equal(20, new FlatAgglomeration { MaxK = 20 }.Fit(Grid(30).Points).ClusterCount);

    private static Shapes Grid(int k) => Of(30, [.. Enumerable.Range(0, k).Select(i => Blob(0.5, 5 * (i / 6), 5 * (i % 6)))]);

    private static void Finds(Shapes shapes)
    {
        Partition result = new FlatAgglomeration().Fit(shapes.Points);

        Assert.Equal(shapes.Classes[^1] + 1, result.ClusterCount);
        Assert.InRange(shapes.Agreement(result), 0.95, 1);
    }
}
