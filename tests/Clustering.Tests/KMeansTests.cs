using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Tests;

public class KMeansTests
{
    [Theory]
    [InlineData(Start.PlusPlus)]
    [InlineData(Start.Random)]
    [InlineData(Start.FarthestFirst)]
    public void Every_start_finds_separate_blobs(Start start)
    {
        Shapes blobs = Shapes.Blobs();

        KMeansModel model = new KMeans(3) { Start = start }.Fit(blobs.Points);

        Assert.Equal(blobs.Classes, Fitting.Labelling.Renumber(model.Labels).Labels);
        Assert.Equal(model.Labels, model.Predict(blobs.Points));
    }

    [Theory]
    [InlineData(1, 0, 21)]
    [InlineData(1, 0, 140)]
    [InlineData(1e-25, 0, 21)]
    [InlineData(1, 1e5, 21)]
    public void The_fast_search_finds_the_centre_that_a_plain_one_does(double scale, double gap, int k)
    {
        Points noise = Shapes.Noise(2000, 19);
        Points points = Points.Create(2000, 19, (i, j) => noise[i][j] * scale + i % 2 * gap);

        KMeansModel model = new KMeans(k) { Restarts = 1, MaxIterations = 3 }.Fit(points);

        int Plain(int i) => Enumerable.Range(0, k).MinBy(j => Vectors.SquaredDistance(points[i], [.. model.Centres[j]]));
        Assert.Equal(Enumerable.Range(0, points.Count).Select(Plain), model.Predict(points));
    }

    [Fact]
    public void An_empty_cluster_takes_the_worst_served_point()
    {
        // The middle cluster's mean is nearest to neither of its points.
        KMeansModel model = new KMeans(3) { InitialLabels = [0, 1, 1, 2] }.Fit(Shapes.Line(0, 1, 18, 20));

        Assert.Equal([0, 0, 1, 2], model.Labels);
        Assert.Equal(0.5, model.Energy);
    }
}
