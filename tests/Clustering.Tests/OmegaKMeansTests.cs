namespace OmegaK.Clustering.Tests;

public class OmegaKMeansTests
{
    [Fact]
    public void The_weighted_distance_is_the_weighted_mean_over_nested_flats()
    {
        var flat = new Flat([1, 1, 1], [1, 0, 0], [0, 1, 0]);

        Assert.Equal(0.2 * 14 + 0.3 * 13 + 0.5 * 9, flat.SquaredDistance([2, 3, 4], new Weights(0.2, 0.3, 0.5)), 12);
    }

    [Fact]
    public void All_weight_on_dimension_0_is_k_means()
    {
        Points points = Shapes.Noise(400, 5);

        FlatModel flats = new OmegaKMeans(4, new Weights(1, 0, 0)) { Seed = 3, Restarts = 2 }.Fit(points);
        KMeansModel centres = new KMeans(4) { Seed = 3, Restarts = 2 }.Fit(points);

        Assert.Equal(centres.Labels, flats.Labels);
        Assert.Equal(centres.Energy, flats.Energy, 8);
    }

    [Fact]
    public void One_cluster_is_pca()
    {
        Points points = Shapes.Noise(400, 5);
        Cluster pca = Pca.Fit(points);

        FlatModel model = new OmegaKMeans(1, Weights.Dimension(2)).Fit(points);

        Assert.Equal(pca.Flat.Basis, model.Clusters[0].Flat.Basis);
        Assert.Equal(pca.Error(2), model.Energy, 8);
    }

    [Fact]
    public void The_energy_never_rises_and_is_the_sum_of_weighted_distances()
    {
        Points points = Shapes.Noise(600, 11);
        var weights = new Weights(0.1, 0, 0.5, 0.4);
        var energies = new List<double>();

        FlatModel model = new OmegaKMeans(6, weights) { Restarts = 1, OnIteration = step => energies.Add(step.Model.Energy) }
            .Fit(points);

        Assert.True(energies.Count > 5);
        Assert.Equal(energies.OrderDescending(), energies);
        Assert.Equal(model.Labels.Select((label, i) => model.Clusters[label].Flat.SquaredDistance(points[i], weights)).Sum(),
            model.Energy, 8);
    }
}
