namespace OmegaK.Clustering.Tests;

/// <summary>The examples and figures of the paper on (ω,k)-means.</summary>
public class PaperExampleTests
{
    [Fact]
    public void Example_1_a_circle_has_local_minima_far_from_the_best()
    {
        Points circle = Points.Create(400, 2, (i, j) => double.CosPi(i / 200.0 - j / 2.0));

        FlatModel[] fits = [.. Enumerable.Range(0, 30).Select(seed =>
            new KFlats(4, 1) { Seed = seed, Restarts = 1, Start = Start.Random }.Fit(circle))];
        FlatModel star = new KFlats(4, 1) { InitialLabels = [.. Enumerable.Range(0, 400).Select(i => i % 200 / 50)] }.Fit(circle);

        // The best is four quarter arcs, each with the variance 1/2 + 1/π - 8/π² across its chord.
        Assert.Equal(400 * (0.5 + 1 / Math.PI - 8 / Math.PI / Math.PI), fits.Min(fit => fit.Energy), 0.05);
        Assert.True(star.Converged && star.Energy > 5 * fits.Min(fit => fit.Energy));
    }

    [Fact]
    public void Example_2_from_its_table_of_eigenvalues()
    {
        Cluster[] clusters =
        [
            new(201, [9.241, 0.040, 0.001], new Flat([-0.048, -0.027, 0], [0, 0, 1], [0.534, -0.845, 0], [-0.845, -0.534, 0])),
            new(199, [2.124, 1.885, 0.001],
                new Flat([-0.004, 0.002, -0.012], [0.692, 0.722, 0.003], [-0.722, 0.692, 0], [0.001, 0.002, -1])),
        ];

        int[] dimensions = ErrorBudget.Allocate(clusters, 0.055 * clusters.Sum(cluster => cluster.Error(0)));

        Assert.Equal([1, 2], dimensions);
        Assert.Equal(1 * 201 + 2 * 199, ErrorBudget.Parameters(clusters, dimensions));
        // The paper's ε is the root of this error, from eigenvalues that it prints to three decimals.
        Assert.Equal(2.87, Math.Sqrt(ErrorBudget.Error(clusters, dimensions)), 0.05);
    }

    [Fact]
    public void Example_2_a_segment_and_a_disc_get_dimensions_1_and_2()
    {
        Shapes shapes = Shapes.SegmentAndDisc();

        FlatModel model = new OmegaKMeans(2, new Weights(0, 0.5, 0.5)).Fit(shapes.Points);
        int[] dimensions = ErrorBudget.Allocate(model.Clusters, 0.055 * shapes.Points.TotalError);

        // The paper's own partition is a local minimum. At the least energy, the segment takes a strip of the disc too.
        int segment = model.Labels[0];
        Assert.Equal((1, 2), (dimensions[segment], dimensions[1 - segment]));
        Assert.InRange(model.Labels.Take(200).Count(label => label == segment), 195, 200);
        Assert.InRange(model.Labels.Skip(200).Count(label => label != segment), 150, 200);
    }

    [Fact]
    public void Example_3_its_clusters_keep_9376_parameters_against_16384()
    {
        int[] sizes = [2375, 151, 880, 229, 461], dimensions = [1, 2, 5, 4, 3];
        Flat axes = Pca.Fit(Shapes.Noise(20, 6)).Flat;
        Cluster[] clusters = [.. sizes.Zip(dimensions, (size, kept) =>
            new Cluster(size, Enumerable.Range(0, 6).Select(axis => axis < kept ? 1.5 : 1), axes))];
        double budget = ErrorBudget.Error(clusters, dimensions);

        Assert.Equal(9376, ErrorBudget.Parameters(clusters, ErrorBudget.Allocate(clusters, budget)));
        Assert.Equal(16384, ErrorBudget.Parameters(clusters, [4, 4, 4, 4, 4]));
    }

    [Fact]
    public void Figure_1_a_decay_curve_splits_into_the_sound_and_the_noise_floor()
    {
        Shapes curve = Shapes.Of(200, Shapes.Segment([0, 9], [4.3, 3], 0.05), Shapes.Segment([4.3, 3], [10, 3], 0.05));

        FlatModel model = new OmegaKMeans(2, new Weights(0, 1)).Fit(curve.Points);

        (double Slope, double Height)[] lines = [.. model.Clusters.Select(cluster => cluster.Flat).Select(flat =>
            (flat.Basis[0][1] / flat.Basis[0][0], flat.Centre[1] - flat.Centre[0] * flat.Basis[0][1] / flat.Basis[0][0]))];
        Assert.Equal(4.3, (lines[1].Height - lines[0].Height) / (lines[0].Slope - lines[1].Slope), 0.05);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(0.75, 1)]
    [InlineData(0.5, 0)]
    [InlineData(0, 0)]
    public void Figure_4_a_point_changes_its_Voronoi_region_as_the_weight_moves_to_lines(double onCentres, int region)
    {
        // (3, 0) lies on the first line, 3 from its centre, and is √5 from the second line and from its centre.
        var points = new Points([-1, 0, 1, 0, 3, 2.5f, 5, 1.5f], 2);
        FlatModel model = new OmegaKMeans(2, new Weights(onCentres, 1 - onCentres)) { InitialLabels = [0, 0, 1, 1] }.Fit(points);

        Assert.Equal([region], model.Predict(new Points([3, 0], 2)));
    }
}
