namespace OmegaK.Clustering.Tests;

public class PcaTests
{
    [Fact]
    public void Axes_come_largest_first()
    {
        (double[] eigenvalues, double[][] axes) = Pca.Axes(new double[,] { { 2, 1 }, { 1, 2 } });

        Assert.Equal(3, eigenvalues[0], 12);
        Assert.Equal(1, eigenvalues[1], 12);
        Assert.Equal(Math.Sqrt(0.5), axes[0][0], 12);
        Assert.Equal(Math.Sqrt(0.5), axes[0][1], 12);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-12)]
    [InlineData(1e-3)]
    [InlineData(255)]
    public void Axes_of_flat_blocks_are_orthonormal(double scale)
    {
        Points colours = Shapes.Noise(50, 3);
        Cluster cluster = Pca.Fit(Points.Create(50, 192, (i, j) => scale * colours[i][j % 3]));

        for (int i = 0; i < 192; i++)
        {
            for (int j = 0; j <= i; j++)
                Assert.Equal(i == j ? 1 : 0, Kernels.Vectors.Dot(cluster.Flat.Axis(i), cluster.Flat.Axis(j)), 1e-9);
        }
        Assert.Equal(scale > 0 ? 3 : 0, cluster.Eigenvalues.Count(eigenvalue => eigenvalue > 0));
    }

    [Theory]
    [InlineData(1, 9)]
    [InlineData(12, 40)]
    [InlineData(40, 40)]
    [InlineData(90, 17)]
    public void Axes_are_eigenvectors_whether_rows_or_columns_are_fewer(int rows, int columns)
    {
        Points points = Shapes.Noise(rows, columns);
        int[] all = [.. Enumerable.Range(0, rows)];
        double[][] covariance = [.. Reduction.Moments.Covariance(points, all, [.. points.Mean], null, default).Chunk(columns)];

        Cluster cluster = Pca.Fit(points);

        Assert.Equal(Pca.Fit(points).Flat.Leading(3).Basis, cluster.Flat.Basis.Take(3));
        Assert.Equal(points.TotalError / rows, cluster.Eigenvalues.Sum(), 1e-9);
        for (int i = 0; i < columns; i++)
        {
            double[] axis = [.. cluster.Flat.Basis[i]];
            Assert.Equal(1, Kernels.Vectors.Dot(axis, axis), 1e-9);
            Assert.All(covariance.Zip(axis), row =>
                Assert.Equal(cluster.Eigenvalues[i] * row.Second, Kernels.Vectors.Dot(row.First, axis), 1e-9));
        }
    }

    [Fact]
    public void The_axes_do_not_depend_on_threads()
    {
        Points points = Shapes.Noise(5000, 6);

        Assert.Equal(Pca.Fit(points, threads: 1).Flat.Basis, Pca.Fit(points, threads: 3).Flat.Basis);
        Assert.Throws<ArgumentOutOfRangeException>(() => Pca.Fit(points, threads: -1));
    }

    [Fact]
    public void Lemma_1_the_error_of_a_flat_is_the_size_times_the_dropped_eigenvalues()
    {
        Points noise = Shapes.Noise(2500, 13);
        Points points = Points.Create(2500, 13, (i, j) => noise[i][j] * (j + 1) + noise[i][0] + 100);
        Cluster cluster = Pca.Fit(points);

        for (int dimension = 0; dimension <= 13; dimension++)
        {
            Flat flat = cluster.Flat.Leading(dimension);
            double measured = Enumerable.Range(0, points.Count).Sum(i => flat.SquaredDistance(points[i]));
            Assert.Equal(measured, points.Count * cluster.Eigenvalues.Skip(dimension).Sum(), 1e-9 * points.TotalError);
        }
    }
}
