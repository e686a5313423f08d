namespace OmegaK.Clustering.Tests;

public class EvaluationTests
{
    [Theory]
    [InlineData(new[] { 0, 0, 1, 1 }, new[] { 5, 5, -1, -1 }, 1, 1)]
    [InlineData(new[] { 0, 0, 1, 1 }, new[] { 0, 0, 1, 2 }, 4 / 7.0, 0.8)]
    [InlineData(new[] { 0, 0, 1, 1 }, new[] { 0, 1, 0, 1 }, -0.5, 0)]
    [InlineData(new[] { 0, 0, 0, 0 }, new[] { 0, 1, 2, 3 }, 0, 0)]
    [InlineData(new[] { 0 }, new[] { 3 }, 1, 1)]
    public void Agreement_has_its_defined_values(int[] first, int[] second, double rand, double information)
    {
        Assert.Equal(rand, Agreement.AdjustedRand(first, second), 12);
        Assert.Equal(information, Agreement.NormalisedMutualInformation(first, second), 12);
    }

    [Fact]
    public void A_silhouette_compares_the_own_cluster_with_the_next() =>
        Assert.Equal([0.8, 0.75, 0], Silhouette.Each(Shapes.Line(0, 1, 5), [0, 0, 1]).Select(value => Math.Round(value, 9)));

    [Fact]
    public void The_elbow_the_silhouette_and_the_information_criterion_count_three_blobs()
    {
        Points points = Shapes.Blobs().Points;

        var survey = Survey.Run(points, k => new KMeans(k), maxK: 7);
        var mixtures = Survey.Run(points, k => new GaussianMixture(k) { Restarts = 2 }, maxK: 5);

        Assert.Equal(3, survey.Elbow.ClusterCount);
        Assert.Equal(3, survey.BestSilhouette.ClusterCount);
        Assert.Equal(3, mixtures.Models.Cast<MixtureModel>().MinBy(model => model.Bic).ClusterCount);
    }

    [Fact]
    public void The_elbow_is_one_cluster_where_more_gain_nothing() =>
        Assert.Equal(1, Survey.Run(Shapes.Line(7, 7, 7), k => new KMetrics(k)).Elbow.ClusterCount);

    [Fact]
    public void A_mixture_recovers_the_Gaussians_that_made_its_points()
    {
        Shapes shapes = Shapes.Of(1000, Shapes.Blob(1, 0), Shapes.Blob(1, 0), Shapes.Blob(0.5, 4));

        MixtureModel model = new GaussianMixture(2) { Restarts = 1 }.Fit(shapes.Points);

        int narrow = model.Labels[^1];
        Assert.Equal(1 / 3.0, model.Proportions[narrow], 0.02);
        Assert.Equal(4, model.Centres[narrow][0], 0.05);
        Assert.Equal(0.25, model.Covariance(narrow)[0, 0], 0.04);
        Assert.Equal(Math.Log(2 / 3.0 / Math.Sqrt(Math.Tau)), model.LogDensities(Shapes.Line(0))[0], 0.06);
    }
}
