using OmegaK.Clustering.Fitting;
using static OmegaK.Clustering.Tests.Shapes;

namespace OmegaK.Clustering.Tests;

public class AlgebraicSubspacesTests
{
    [Theory]
    [InlineData(2, 1, 1, 1)]
    [InlineData(3, 1, 2)]
    [InlineData(3, 2, 2, 2, 2)]
    [InlineData(5, 1, 2, 3)]
    [InlineData(40, 2, 4)]
    public void Without_noise_the_algebra_alone_gives_the_flats_and_their_dimensions(int space, params int[] dimensions)
    {
        Shapes flats = Flats(space, dimensions, noise: 0);

        DiscModel model = new AlgebraicSubspaces(dimensions.Length).Fit(flats.Points);

        Assert.Equal((1, 1), (flats.Agreement(model), model.Iterations));
        Assert.Equal(dimensions, model.Discs.Select(disc => disc.Flat.Dimension).Order());
    }

    [Theory]
    [InlineData(2, 1, 1, 1)]
    [InlineData(3, 1, 2)]
    [InlineData(5, 1, 2, 3)]
    [InlineData(40, 2, 4)]
    public void A_little_noise_changes_no_dimension(int space, params int[] dimensions)
    {
        Shapes flats = Flats(space, dimensions, noise: 0.01);

        DiscModel model = new AlgebraicSubspaces(dimensions.Length).Fit(flats.Points);

        Assert.InRange(flats.Agreement(model), 0.9, 1);
        Assert.Equal(dimensions, model.Discs.Select(disc => disc.Flat.Dimension).Order());
    }

    [Fact]
    public void Lines_that_differ_only_along_the_last_principal_axis_are_told_apart()
    {
        Shapes lines = Of(100, Segment([-5, -3, 0], [5, 3, 0], 0.01), Segment([-5, -3, 0.5], [5, 3, 0.5], 0.01),
            Segment([-5, 3, 0.25], [5, -3, 0.25], 0.01));

        Assert.Equal(1, lines.Agreement(new AlgebraicSubspaces(3, dimension: 1).Fit(lines.Points)));
    }

    [Fact]
    public void Too_many_terms_are_refused() => Assert.Equal("9 flats of dimension 4 need polynomials of more than 300 terms",
        Assert.Throws<ArgumentException>(() => new AlgebraicSubspaces(9, 4).Fit(Noise(50, 6))).Message);

    private static Shapes Flats(int space, int[] dimensions, double noise)
    {
        var source = new SeededRandom(3);
        return Of(150, [.. dimensions.Select(Func<SeededRandom, double[]> (dimension) =>
        {
            double[][] axes = [.. Enumerable.Range(0, dimension).Select(_ => Blob(1, new double[space])(source))];
            Kernels.Vectors.Orthonormalise(axes);
            var flat = new Flat(Blob(0.3, new double[space])(source), axes);
            return random => Blob(noise, flat.PointAt(Blob(1, new double[dimension])(random)))(random);
        })]);
    }
}
