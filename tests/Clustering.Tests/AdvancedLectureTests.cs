using OmegaK.Clustering.Spectral;

namespace OmegaK.Clustering.Tests;

/// <summary>The worked examples and stated results of the lecture on advanced clustering.</summary>
public class AdvancedLectureTests
{
    private static readonly double[,] FiveVertices =
    {
        { 0, 0, 0.8, 0, 0 }, { 0, 0, 0, 0.5, 0.7 }, { 0.8, 0, 0, 0, 0 }, { 0, 0.5, 0, 0, 0.9 }, { 0, 0.7, 0, 0.9, 0 },
    };

    [Theory]
    [InlineData(Laplacian.Unnormalised)]
    [InlineData(Laplacian.Symmetric)]
    [InlineData(Laplacian.RandomWalk)]
    public void The_graph_of_five_vertices_has_a_double_zero_and_two_clusters(Laplacian laplacian)
    {
        SpectralPartition result = new SpectralClustering { Laplacian = laplacian }.Cut(FiveVertices);

        Assert.Equal([0, 1, 0, 1, 1], result.Labels);
        Assert.Equal(2, result.Eigenvalues.Count(value => value < 1e-9));
        Assert.Equal(result.Embedding[0][0], result.Embedding[2][0], 1e-6);
        Assert.Equal(result.Embedding[1][1], result.Embedding[4][1], 1e-6);
    }

    [Fact]
    public void The_third_eigenvalue_of_that_graph_is_twice_its_lone_edge() => Assert.Equal(
        2 * 0.8, new SpectralClustering(3) { Laplacian = Laplacian.Unnormalised }.Cut(FiveVertices).Eigenvalues[2], 1e-6);

    [Fact]
    public void The_Laplacian_s_quadratic_form_sums_the_weighted_squared_differences()
    {
        double[] x = [1, -2, 4, 0, 3], image = new double[5];
        var laplacian = new LaplacianMatrix(Graph.Dense(5, (a, b) => FiveVertices[a, b], default), normalised: false);

        laplacian.AddProduct(x, width: 1, gain: 1, image, default);

        Assert.Equal(0.8 * 9 + 0.5 * 4 + 0.7 * 25 + 0.9 * 9, Kernels.Vectors.Dot(x, image), 1e-5);
    }

    [Fact]
    public void The_sparse_solver_finds_the_known_eigenvalues_of_a_path()
    {
        var path = new LaplacianMatrix(Graph.Dense(300, (a, b) => Math.Abs(a - b) == 1 ? 1 : 0, default), normalised: false);

        double[] values = LowestEigenvectors.Of(path, 5, new(1), default).Values;

        Assert.All(values.Index(), each => Assert.Equal(2 - 2 * double.CosPi(each.Index / 300.0), each.Item, 1e-8));
    }

    [Fact]
    public void The_eigengap_finds_four_clusters_on_a_line()
    {
        Shapes shapes = Shapes.Of(50, Shapes.Blob(0.25, 2), Shapes.Blob(0.25, 4), Shapes.Blob(0.25, 6), Shapes.Blob(0.25, 8));

        Assert.Equal(1, shapes.Agreement(new SpectralClustering().Fit(shapes.Points)));
        Assert.Equal(1, shapes.Agreement(new SpectralClustering { Graph = SimilarityGraph.Full(0.5) }.Fit(shapes.Points)));
    }

    [Fact]
    public void The_co_associations_of_four_points_are_cut_where_they_weigh_0_17()
    {
        double[,] together = { { 1, 0.9, 0.07, 0.05 }, { 0.9, 1, 0.03, 0.02 }, { 0.07, 0.03, 1, 0.9 }, { 0.05, 0.02, 0.9, 1 } };

        IReadOnlyList<int> labels = new SpectralClustering(2).Cut(together).Labels;

        Assert.Equal([0, 0, 1, 1], labels);
        var cut = from a in Enumerable.Range(0, 4)
                  from b in Enumerable.Range(0, a)
                  where labels[a] != labels[b]
                  select together[a, b];
        Assert.Equal(0.17, cut.Sum(), 12);
    }

    [Theory]
    [InlineData(ConsensusRule.CoAssociation)]
    [InlineData(ConsensusRule.GraphCut)]
    [InlineData(ConsensusRule.Mixture)]
    [InlineData(ConsensusRule.ClusterGraph)]
    [InlineData(ConsensusRule.HybridGraph)]
    [InlineData(ConsensusRule.CategoryUtility)]
    [InlineData(ConsensusRule.MutualInformation)]
    public void The_clustering_of_ten_points_is_the_consensus_of_its_faulty_copies(ConsensusRule rule)
    {
        int[] labels = [1, 1, 2, 2, 3, 1, 2, 3, 3, 1];
        int[][] copies = [.. Enumerable.Range(0, 10).Select(wrong =>
            labels.Select((label, i) => (label + wrong + (i == wrong ? 1 : 0)) % 3).ToArray())];

        Assert.Equal(labels.Select(label => label - 1), new Consensus(3) { Rule = rule }.Combine(copies).Labels);
        Assert.Equal(0.8f, Consensus.CoAssociation(copies)[0][1]);
    }

    [Theory]
    [InlineData(Influence.Square, 2)]
    [InlineData(Influence.Gaussian, 1.8936)]
    public void The_density_is_the_sum_of_the_influences(Influence influence, double expected)
    {
        // 1 + exp(-1/8) + exp(-9/2) for the Gaussian.
        DensityPartition result = new Denclue { Sigma = 1, Influence = influence }.Fit(Shapes.Line(0, 0.5f, 3));

        Assert.Equal(expected, result.Densities[0], 1e-4);
    }

    [Fact]
    public void The_truncated_SVD_leaves_the_squares_of_the_dropped_singular_values()
    {
        Points points = Shapes.Noise(30, 6);

        var svd = Svd.Fit(points);
        Points near = svd.Approximate(2);

        double left = Enumerable.Range(0, 30).Sum(i => Kernels.Vectors.SquaredDistance(points[i], near.Widened(i)));
        Assert.Equal(svd.Values.Skip(2).Sum(value => value * value), left, 1e-4);
        Assert.Equal(svd.Values[1] * svd.LeftVector(1)[7], svd.Reduce(2)[7][1], 1e-5);
        Assert.Equal([4, 3], Svd.Fit(new Points([3, 0, 0, -4], 2)).Values.Select(value => Math.Round(value, 9)));
    }

    [Theory]
    [InlineData(ProjectionRule.Gaussian)]
    [InlineData(ProjectionRule.Signs)]
    [InlineData(ProjectionRule.Sparse)]
    public void Each_rule_of_random_projection_keeps_distances(ProjectionRule rule)
    {
        Points points = Shapes.Noise(20, 600);
        Points projected = RandomProjection.Apply(points, RandomProjection.SafeDimension(20, 0.4), rule);

        static double Step(Points of, int i) => Kernels.Vectors.SquaredDistance(of[i], of.Widened(i - 1));
        Assert.Equal(205, projected.Dimension);
        Assert.All(Enumerable.Range(1, 19), i => Assert.InRange(Step(projected, i) / Step(points, i), 0.6, 1.4));
    }

    [Fact]
    public void Both_models_of_feature_selection_find_the_columns_that_hold_the_clusters()
    {
        Shapes blobs = Shapes.Blobs();
        Points noise = Shapes.Noise(blobs.Points.Count + 1, 5);
        Points points = Points.Create(blobs.Points.Count, 5, (i, j) =>
            j % 2 == 1 ? blobs.Points[i][j / 2] : 50 * noise[i + 1][j]);

        Assert.Equal([1, 3], FeatureSelection.Filter(points, 2).Order());
        Assert.Equal([1, 3], FeatureSelection.Wrapper(points, 2, new KMeans(3)).Order());
    }
}
