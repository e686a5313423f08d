namespace OmegaK.Clustering.Tests;

/// <summary>What holds for all the methods.</summary>
public class EveryMethodTests
{
    private static readonly Clusterer[] Methods =
    [
        new KMeans(3), new OmegaKMeans(3, Weights.Dimensions(0, 1)), new KFlats(3, 1), new KSubspaces(3, 1), new KDiscs(3, 1),
        new KMetrics(3), new GaussianMixture(3), new KernelKMeans(3) { MaxRank = 24 },
        new KernelKSubspaces(3, 2) { MaxRank = 24 },
        new KernelKDiscs(3, 2) { MaxRank = 24 }, new SpectralClustering(3), new SpectralClustering(), new Denclue(), new Clique(),
        new Enclus(), new Consensus(3) { Members = 6 }, new Consensus { Members = 6, Rule = ConsensusRule.CoAssociation },
        new Consensus(3) { Members = 6, Rule = ConsensusRule.Mixture, Resampling = Resampling.Bootstrap },
        new RandomProjectionEnsemble(3) { Projections = 3 }, new RandomProjectionEnsemble { Projections = 2 },
        new Consensus(3) { Members = 6, Rule = ConsensusRule.ClusterGraph },
        new Consensus { Members = 6, Rule = ConsensusRule.HybridGraph },
        new Consensus(3) { Members = 6, Rule = ConsensusRule.CategoryUtility },
        new Consensus(3) { Members = 6, Rule = ConsensusRule.MutualInformation },
        new AlgebraicSubspaces(3), new AlgebraicSubspaces(2, dimension: 1), new FlatAgglomeration(),
    ];

    public static TheoryData<int> All => [.. Enumerable.Range(0, Methods.Length)];

    public static TheoryData<int> Iterative =>
        [.. Enumerable.Range(0, Methods.Length).Where(i => Methods[i] is IterativeClusterer)];

    [Theory]
    [MemberData(nameof(All))]
    public void Awkward_points_give_labels_and_no_NaN(int index)
    {
        Points noise = Shapes.Noise(40, 3);
        Points[] awkward =
        [
            Points.Create(12, 2, (_, _) => 7), Points.Create(12, 2, (_, _) => 0), Points.Create(30, 2, (i, _) => i % 2),
            Points.Create(40, 3, (i, j) => j == 1 ? 5 : noise[i][j]), Shapes.Noise(3, 2), Shapes.Noise(4, 9),
            Points.Create(40, 3, (i, j) => 1e14 * noise[i][j]), Points.Create(40, 3, (i, j) => 1e-30 * noise[i][j]),
        ];

        Assert.All(awkward, points =>
        {
            Partition result = Methods[index].Fit(points);
            Assert.Equal(points.Count, result.Labels.Count);
            Assert.All(result.Labels, label => Assert.InRange(label, Partition.Noise, result.ClusterCount - 1));
            Assert.True(result is not ClusterModel model || double.IsFinite(model.Energy));
        });
    }

    [Theory]
    [MemberData(nameof(All))]
    public void The_result_does_not_depend_on_threads_or_on_the_unit(int index)
    {
        Points points = Shapes.Moons(Methods[index] is KMeans or OmegaKMeans ? 2100 : 300).Points;
        Clusterer method = Methods[index] is IterativeClusterer iterative ? iterative with { Restarts = 2 } : Methods[index];

        Partition alone = (method with { Threads = 1 }).Fit(points), together = (method with { Threads = 3 }).Fit(points);
        Partition scaled = method.Fit(Points.Create(points.Count, 2, (i, j) => points[i][j] / 4096));

        Assert.Equal(alone.Labels, together.Labels);
        Assert.Equal((alone as ClusterModel)?.Energy, (together as ClusterModel)?.Energy);
        Assert.InRange(Agreement.AdjustedRand(alone.Labels, scaled.Labels), 0.99, 1);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_cancelled_token_stops_the_fit(int index) =>
        Assert.ThrowsAny<OperationCanceledException>(() => Methods[index].Fit(Shapes.Noise(9, 2), new CancellationToken(true)));

    [Theory]
    [MemberData(nameof(Iterative))]
    public void The_energy_never_rises_and_the_model_predicts_its_own_labels(int index)
    {
        Points points = Shapes.Noise(200, 3);
        var energies = new List<double>();

        ClusterModel model = ((IterativeClusterer)Methods[index] with { Restarts = 1, OnIteration = Record }).Fit(points);

        Assert.Equal(model.Iterations, energies.Count);
        Assert.Equal(energies.OrderDescending(), energies);
        Assert.Equal(model.Labels, model.Predict(points));

        void Record(Iteration step) => energies.Add(step.Model.Energy);
    }

    [Theory]
    [MemberData(nameof(Iterative))]
    public void A_fit_can_be_cancelled_while_it_runs(int index)
    {
        using var source = new CancellationTokenSource();
        var method = (IterativeClusterer)Methods[index] with { OnIteration = _ => source.Cancel() };

        Assert.ThrowsAny<OperationCanceledException>(() => method.Fit(Shapes.Noise(200, 3), source.Token));
    }

    [Fact]
    public void More_clusters_than_points_are_refused() => Assert.All(
        Methods.Where(method => method is IterativeClusterer or SpectralClustering { K: 3 } or Consensus { K: 3 }
            or RandomProjectionEnsemble { K: 3 }),
        method => Assert.Equal("cannot make 3 clusters of 2 points", Refusal(method, Shapes.Noise(2, 2))));

    [Fact]
    public void Methods_with_square_memory_state_their_limit() => Assert.All<Clusterer>(
        [new Consensus(2), new RandomProjectionEnsemble(2), new SpectralClustering(2) { Graph = SimilarityGraph.Full() }],
        method => Assert.EndsWith("limited to 5000 points, and there are 5001", Refusal(method, Shapes.Noise(5001, 2))));

    [Fact]
    public void A_refusal_from_a_worker_thread_comes_out_as_itself() => Assert.Contains(
        "limited to 4096 coordinates", Refusal(new KMetrics(2) { Threads = 2 }, Shapes.Noise(4, Pca.MaxDimension + 1)));

    [Fact]
    public void A_point_that_is_not_a_number_is_named() =>
        Assert.Contains("coordinate 1 of point 1",
            Assert.Throws<ArgumentException>(() => new Points([1, 2, 3, float.NaN], 2)).Message);

    private static string Refusal(Clusterer method, Points points) =>
        Assert.Throws<ArgumentException>(() => method.Fit(points)).Message;
}
