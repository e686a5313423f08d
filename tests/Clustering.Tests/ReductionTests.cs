using OmegaK.Clustering.Fitting;
using static OmegaK.Clustering.Tests.Shapes;

namespace OmegaK.Clustering.Tests;

/// <summary>ICA, kernel PCA and robust PCA, on points whose answer is known.</summary>
public class ReductionTests
{
    private static readonly Func<Points, int, CancellationToken, Points>[] Methods =
    [
        (points, threads, token) => Ica.Fit(points, 2, 0, threads, token).Coordinates(points),
        (points, threads, token) => KernelPca.Fit(points, 2, null, 0, threads, token).Coordinates(points, token),
        RobustPca.LowRank,
    ];

    [Fact]
    public void ICA_unmixes_its_sources_and_puts_the_least_Gaussian_first()
    {
        Points sources = Of(2000, random => [random.NextDouble() - 0.5, random.Next(2) - 0.5]).Points;
        Points mixed = Points.Create(2000, 2, (i, j) => (2 - j) * sources[i][0] + sources[i][1]);

        var unmixing = Ica.Fit(mixed, 2).Unmixing;

        // The inverse of the mixing is (1, -1) and (-1, 2), here over the sources' deviations of 1/√12 and 1/2.
        Assert.Equal([-2, 4], unmixing[0], (a, b) => Math.Abs(a - b) < 0.15);
        Assert.Equal([Math.Sqrt(12), Math.Sqrt(12)], unmixing[1].Select(Math.Abs), (a, b) => Math.Abs(a - b) < 0.15);
    }

    [Fact]
    public void Kernel_PCA_lets_k_means_part_two_rings_beyond_its_exact_rank()
    {
        Shapes rings = Rings(400);

        Points reduced = KernelPca.Fit(rings.Points, 3).Coordinates(rings.Points);

        Assert.Equal(1, Enumerable.Range(0, 3).Max(axis => rings.Agreement(new KMeans(2).Fit(reduced.Columns([axis])))));
    }

    [Theory]
    [InlineData(150, 40, 1)]
    [InlineData(80, 150, 1e-9)]
    public void Robust_PCA_recovers_a_plane_of_which_one_value_in_twenty_is_wrong(int count, int dimension, double unit)
    {
        Points factors = Noise(count + dimension, 2);
        Points plane = Points.Create(count, dimension, (i, j) =>
            unit * (j + Kernels.Vectors.Dot(factors.Widened(i), factors.Widened(count + j))));
        var random = new SeededRandom(1);
        Points spoilt = Points.Create(count, dimension, (i, j) =>
            plane[i][j] + (random.Next(20) == 0 ? 50 * unit * random.NextGaussian() : 0));

        Points low = RobustPca.LowRank(spoilt);

        double Error(Points of) => Enumerable.Range(0, count).Sum(i => Kernels.Vectors.SquaredDistance(of[i], plane.Widened(i)));
        Assert.InRange(Error(spoilt) / plane.TotalError, 10, 1000);
        Assert.InRange(Error(low) / plane.TotalError, 0, 1e-6);
    }

    [Fact]
    public void Robust_PCA_leaves_equal_points_as_they_are() =>
        Assert.Equal([7, 7], RobustPca.LowRank(Points.Create(5, 2, (_, _) => 7))[4].ToArray());

    [Fact]
    public void More_components_than_the_points_span_are_refused()
    {
        Points line = Points.Create(20, 3, (i, j) => 0.1 * i * (j + 1));

        Assert.All<Action>([() => Ica.Fit(line, 2), () => KernelPca.Fit(line, 2, Kernel.Polynomial(1))], fit =>
            Assert.Equal("cannot find 2 components where the points span only 1", Assert.Throws<ArgumentException>(fit).Message));
    }

    [Fact]
    public void No_result_depends_on_the_threads() => Assert.All(Methods, reduce =>
    {
        Points points = Moons(600).Points, alone = reduce(points, 1, default), together = reduce(points, 3, default);
        Assert.Equal(alone.Rows(0, points.Count), together.Rows(0, points.Count));
    });

    [Fact]
    public void A_cancelled_token_stops_each() => Assert.All(Methods, reduce =>
        Assert.ThrowsAny<OperationCanceledException>(() => reduce(Noise(9, 2), 1, new CancellationToken(true))));
}
