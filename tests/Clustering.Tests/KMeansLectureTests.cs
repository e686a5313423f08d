using OmegaK.Clustering.Centres;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Neighbours;

namespace OmegaK.Clustering.Tests;

/// <summary>The worked examples of the lecture on k-means, with its numbers.</summary>
public class KMeansLectureTests
{
    [Fact]
    public void One_centre_is_the_mean()
    {
        float[] sample =
        [
            1.0130f, 1.2629f, 2.7596f, 0.2501f, 1.3428f, 2.9105f, 1.3961f, 2.8671f, 2.1769f, 1.9201f,
            1.6925f, 2.8985f, 1.8682f, 2.1837f, 2.5954f, 2.2908f, 3.0468f, 2.1129f, 1.8020f, 2.4400f,
            2.3277f, 2.1017f, 1.7617f, 4.7873f, 2.2296f, 0.8333f, 2.4400f, 0.1457f, 1.3831f, 0.8593f,
            2.2748f, 0.9067f, 2.6011f, 1.5664f, 2.0923f, 1.8315f, 3.7298f, 1.7815f, 1.3914f, 2.5413f,
        ];

        KMeansModel model = new KMeans(1).Fit(new Points(sample, 2));

        Assert.Equal(2.096240, model.Centres[0][0], 1e-5);
        Assert.Equal(1.924565, model.Centres[0][1], 1e-5);
    }

    [Fact]
    public void Two_centres_are_recovered_from_their_mixture()
    {
        float[] sample =
        [
            2.7477f, 1.1392f, 1.7270f, 2.7847f, 3.5763f, 2.3086f, 1.5191f, 1.7661f, 2.3275f, 0.9430f,
            2.6647f, 1.7159f, 2.0852f, 1.9133f, 2.8810f, 0.5306f, 2.3232f, 2.1922f, 1.2159f, 1.1777f,
            0.1946f, 1.9058f, 3.8586f, 2.3362f, 1.3955f, 1.0953f, 2.1034f, 1.7117f, 2.5632f, 2.3501f,
            2.1136f, 0.1641f, 1.0953f, 3.0360f, 1.5323f, 4.4245f, 1.8751f, 2.9594f, 3.4790f, 1.6842f,
            -1.5714f, -3.0203f, -3.0360f, -2.4470f, -0.1221f, -1.8903f, -1.0593f, -0.8713f, -1.2127f, -2.2900f,
            -2.8759f, -0.7384f, -1.6801f, -1.5246f, -2.5583f, -0.8259f, -2.3114f, -1.8731f, -2.5700f, -2.6568f,
            -3.0257f, -3.4814f, -2.9087f, -1.8445f, -2.2099f, -1.1814f, -3.6989f, -2.2926f, -1.3924f, -2.5408f,
            -2.1178f, -2.3086f, -1.3008f, -3.0966f, -1.7304f, -2.4930f, -1.5057f, -2.1807f, -3.4831f, -1.9542f,
        ];

        KMeansModel model = new KMeans(2).Fit(new Points(sample, 2));

        Assert.Equal(1, Agreement.AdjustedRand([.. Enumerable.Range(0, 40).Select(i => i / 20)], model.Labels));
        Assert.Equal(2.163910, model.Centres[model.Labels[0]][0], 1e-5);
        Assert.Equal(-2.075575, model.Centres[model.Labels[^1]][1], 1e-5);
    }

    [Fact]
    public void Distances_of_3_1_0_and_4_2_1_both_give_the_third_centre()
    {
        Assignment nearest = new CentreSearch(Shapes.Line(0, 1), default).Nearest([[-3], [-1], [0]], null);

        Assert.Equal([2, 2], nearest.Labels);
        Assert.Equal([0, 1], nearest.Costs);
    }

    [Fact]
    public void The_eight_points_are_partitioned_and_their_means_updated()
    {
        var points = new Points([39, 78, 39, 77, 43, 40, 40, 47, 38, 50, 72, 56, 83, 59, 39, 50], 2);

        int[] first = new CentreSearch(points, default).Nearest([[49.0603, 57.2121], [49.1061, 57.2084]], null).Labels;
        KMeansModel model = new KMeans(2) { InitialLabels = first }.Fit(points);

        Assert.Equal([0, 0, 0, 0, 0, 1, 1, 0], first);
        Assert.Equal([238 / 6.0, 57], model.Centres[0]);
        Assert.Equal([77.5, 57.5], model.Centres[1]);
    }

    [Fact]
    public void Cross_distances_by_a_product_are_those_of_nested_loops()
    {
        Points points = Shapes.Noise(150, 7);

        double[][] distances = new PairwiseDistances(points).Map(default, (_, row) => row.ToArray());

        for (int i = 0; i < points.Count; i++)
        {
            for (int j = 0; j < points.Count; j++)
                Assert.Equal(points.Widened(i).Zip(points.Widened(j), (a, b) => (a - b) * (a - b)).Sum(), distances[i][j], 1e-10);
        }
    }
}
