using OmegaK.Codec.Tests.Kernels;
using OmegaK.Codec.Training;

namespace OmegaK.Codec.Tests.Training;

public class RowsTests
{
    [Theory]
    [InlineData(8, 8, 100)]
    [InlineData(40, 24, 100)]
    [InlineData(24, 8, 3)]
    [InlineData(16, 8, 0)]
    public void A_solution_meets_its_equations_even_with_fewer_samples_than_unknowns(int size, int length, int samples)
    {
        const float Ridge = 0.1f;
        var random = new Random(1);
        float[][] points = [.. Enumerable.Range(0, samples).Select(_ => random.Floats(size))];
        float[] a = [.. Enumerable.Range(0, size * size).Select(at => points.Sum(point => point[at / size] * point[at % size]))];
        float[] b = random.Floats(size * length), x = [.. b];
        Rows.Solve(a, size, Ridge, x);
        for (int at = 0; at < b.Length; at++)
        {
            (int row, int column) = Math.DivRem(at, length);
            float product = Enumerable.Range(0, size).Sum(i => a[row * size + i] * x[i * length + column]);
            Assert.Equal(b[at], product + Ridge * x[at], 1e-3);
        }
    }
}
