using static OmegaK.Clustering.Tests.Shapes;

namespace OmegaK.Clustering.Tests;

/// <summary>Each method on data that it separates and k-means does not.</summary>
public class SeparationTests
{
    private static readonly Dictionary<string, (Clusterer Method, Func<Shapes> Data)> Cases = new()
    {
        ["(ω,k)-means"] = (new OmegaKMeans(2, new Weights(0.01, 0.99)), () => Cross()),
        ["k-flats"] = (new KFlats(3, 1), ThreeLines),
        ["k-flats through the origin"] = (new KFlats(2, 1) { ThroughOrigin = true }, () => Cross()),
        ["k-subspaces"] = (new KSubspaces([1, 2]), SegmentAndDisc),
        ["k-discs"] = (new KDiscs(3, 1), Segments),
        ["k-metrics"] = (new KMetrics(2), Cigars),
        ["k-metrics, on lines that cross"] = (new KMetrics(3), CrossingLines),
        ["kernel k-means"] = (new KernelKMeans(2), () => Rings()),
        ["kernel k-subspaces"] = (new KernelKSubspaces(2, 4) { Kernel = Kernel.Polynomial() }, () => Rings()),
        ["kernel k-discs"] = (new KernelKDiscs(3, 4) { Kernel = Kernel.Polynomial() }, Parabolas),
        ["Gaussian mixture"] = (new GaussianMixture(2), Cigars),
        ["spectral, nearest"] = (new SpectralClustering(2), () => Moons()),
        ["spectral, mutual"] = (new SpectralClustering(2) { Graph = SimilarityGraph.MutualNearest() }, () => Moons()),
        ["spectral, epsilon"] = (new SpectralClustering(2) { Graph = SimilarityGraph.Epsilon() }, () => Moons()),
        ["spectral, full"] = (new SpectralClustering(2) { Graph = SimilarityGraph.Full() }, () => Moons()),
        ["spectral, symmetric"] = (new SpectralClustering(2) { Laplacian = Laplacian.Symmetric }, () => Rings()),
        ["spectral, unnormalised"] = (new SpectralClustering(2) { Laplacian = Laplacian.Unnormalised }, () => Rings()),
        ["DENCLUE"] = (new Denclue(), () => Moons()),
        ["DENCLUE, square"] = (new Denclue { Influence = Influence.Square }, () => Moons(300)),
        ["CLIQUE"] = (new Clique(), Hidden),
        ["ENCLUS"] = (new Enclus(), Hidden),
        ["random projections"] = (new RandomProjectionEnsemble(2), Cigars),
        ["consensus, graph cut"] = (new Consensus(2), () => Moons()),
        ["consensus, co-association"] = (new Consensus(2) { Rule = ConsensusRule.CoAssociation }, () => Rings()),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_method_separates_what_k_means_does_not(string name)
    {
        (Clusterer method, Shapes shapes) = (Cases[name].Method, Cases[name].Data());

        Assert.InRange(shapes.Agreement(method.Fit(shapes.Points)), 0.9, 1);
        Assert.InRange(shapes.Agreement(new KMeans(shapes.Classes.Max() + 1).Fit(shapes.Points)), -1, 0.6);
    }

    [Fact]
    public void A_mixture_of_one_column_clusterings_outvotes_the_column_that_misleads_k_means()
    {
        Shapes shapes = Drowned();
        var members = Enumerable.Range(0, 8).Select(column => new KMeans(2).Fit(shapes.Points.Columns([column])).Labels);

        Assert.Equal(1, shapes.Agreement(new Consensus(2) { Rule = ConsensusRule.Mixture }.Combine(members)));
        Assert.InRange(shapes.Agreement(new KMeans(2).Fit(shapes.Points)), -1, 0.1);
    }

    [Fact]
    public void Discs_part_two_segments_of_one_line_and_subspaces_do_not()
    {
        Shapes segments = Segments();

        DiscModel discs = new KDiscs(3, 1).Fit(segments.Points);

        Assert.InRange(segments.Agreement(new KSubspaces(3, 1).Fit(segments.Points)), -1, 0.8);
        Assert.Equal(1.5, discs.Discs[discs.Labels[0]].Radius, 0.2);
        Assert.Equal(-2, discs.Discs[discs.Labels[0]].Project([20, 0])[0], 0.2);
    }

    [Fact]
    public void A_linear_kernel_gives_the_linear_method()
    {
        Points points = Noise(200, 3);
        int[] start = [.. Enumerable.Range(0, 200).Select(i => i % 3)];

        Assert.Equal(new KDiscs(3, 1) { InitialLabels = start }.Fit(points).Labels,
            new KernelKDiscs(3, 1) { InitialLabels = start, Kernel = Kernel.Polynomial(1) }.Fit(points).Labels);
    }

    [Fact]
    public void Discs_reconstruct_a_circle_and_its_normals_from_noisy_samples()
    {
        Points samples = Of(500, Arc(0, 0, 1, 0, 2, 0.1)).Points;

        var circle = Manifold.Reconstruct(samples, k: 10, dimension: 1);

        static double Radius(Points of, int i) => double.Hypot(of[i][0], of[i][1]);
        static double Error(Points of) => Enumerable.Range(0, 500).Average(i => Math.Abs(Radius(of, i) - 1));
        Assert.InRange(Error(circle.Points), 0, Error(samples) / 2);
        double Outward(int i) => Math.Abs(Kernels.Vectors.Dot(circle.Normals.Widened(i), circle.Points.Widened(i)));
        Assert.InRange(Enumerable.Range(0, 500).Average(i => Outward(i) / Radius(circle.Points, i)), 0.95, 1);
    }

    [Fact]
    public void Denclue_leaves_outliers_as_noise()
    {
        Points blobs = Blobs().Points;
        Points points = Points.Create(blobs.Count + 1, 2, (i, j) => i < blobs.Count ? blobs[i][j] : 20);

        DensityPartition result = new Denclue().Fit(points);

        Assert.Equal((3, Partition.Noise), (result.ClusterCount, result.Labels[^1]));
    }

    [Fact]
    public void Clique_parts_clusters_that_share_a_shadow_in_one_column()
    {
        Shapes blobs = Blobs(150);

        Assert.InRange(blobs.Agreement(new Clique().Fit(blobs.Points)), 0.9, 1);
    }

    [Fact]
    public void Clique_names_the_columns_of_each_cluster() =>
        Assert.All(new Clique().Fit(Hidden().Points).Clusters, cluster => Assert.Equal([0, 1], cluster.Columns));

    private static Shapes ThreeLines() =>
        Of(100, Segment([0, 0], [10, 1], 0.03), Segment([0, 2], [10, 2.5], 0.03), Segment([0, 4], [10, 3.5], 0.03));

    private static Shapes CrossingLines() =>
        Of(150, Segment([-5, -5], [5, 4], 0.05), Segment([-5, 4], [5, -3], 0.05), Segment([-1, -5], [3, 5], 0.05));

    private static Shapes Segments() =>
        Of(100, Segment([-5, 0], [-2, 0], 0.03), Segment([2, 0], [5, 0], 0.03), Segment([-6, 1], [6, 1.5], 0.03));

    private static Shapes Cigars() => Of(150, Segment([0, 0], [10, 10], 0.15), Segment([0, 2], [10, 12], 0.15));

    private static Shapes Parabolas() => Of(300, Parabola(0), Parabola(0.8), Parabola(1.6));

    private static Func<Fitting.SeededRandom, double[]> Parabola(double height) =>
        random => [.. Segment([-1], [1], 0)(random).SelectMany(x => Blob(0.01, x, height + x * x)(random))];

    /// <summary>Two clusters in the first two columns, beside four columns of wide noise.</summary>
    private static Shapes Hidden() => Of(300, AmongNoise(Blob(0.3, 0, 0), 4), AmongNoise(Blob(0.3, 4, 4), 4));

    /// <summary>Two clusters in seven columns, beside one column of wide noise.</summary>
    private static Shapes Drowned() =>
        Of(100, AmongNoise(Blob(0.3, new double[7]), 1), AmongNoise(Blob(0.3, 2, 2, 2, 2, 2, 2, 2), 1));

    private static Func<Fitting.SeededRandom, double[]> AmongNoise(Func<Fitting.SeededRandom, double[]> cluster, int columns) =>
        random => [.. cluster(random), .. Enumerable.Range(0, columns).Select(_ => 50 * random.NextDouble())];
}
