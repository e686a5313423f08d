using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Tests.Kernels;

public class ProjectionKernelTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void A_residual_and_its_energy_match_plain_sums()
    {
        const int Length = 96;
        float[] point = _random.Floats(Length, 5000), weights = _random.Floats(Length), residual = new float[Length];
        int[] centre = _random.Ints(Length, -1 << 19, 1 << 19);
        float energy = ProjectionKernel.Residual(point, centre, weights, residual);
        Assert.Equal(point.Select((value, i) => (value - centre[i]) * weights[i]), residual);
        Assert.Equal(1, energy / Energy(residual), 1e-5);
    }

    [Theory]
    [InlineData(2, 96)]
    [InlineData(18, 96)]
    [InlineData(46, 192)]
    [InlineData(256, 256)]
    public void A_transpose_swaps_inputs_and_outputs_and_pads_with_zeros(int inputs, int outputs)
    {
        int padded = Fixed.RoundUp(inputs, ByteMatrix.HalfGroup);
        sbyte[] matrix = _random.SignedBytes(inputs * outputs), expected = new sbyte[outputs * padded];
        for (int at = 0; at < matrix.Length; at++)
        {
            (int input, int output) = Math.DivRem(at, outputs);
            expected[ByteMatrix.Index(output, input, outputs, padded)] = matrix[ByteMatrix.Index(input, output, inputs, outputs)];
        }

        Assert.Equal(expected.AsSpan(), ProjectionKernel.Transpose(matrix, inputs, outputs).AsSpan());
    }

    [Theory]
    [InlineData(96, 16, 0.3f)]
    [InlineData(192, 48, 40)]
    [InlineData(256, 256, 1e6f)]
    [InlineData(18, 96, 5)]
    public void A_product_matches_plain_sums_at_any_energy(int inputs, int outputs, float size)
    {
        const int Bits = 7;
        float[] vector = _random.Floats(Fixed.RoundUp(inputs, ByteMatrix.HalfGroup), size), result = new float[outputs];
        sbyte[] matrix = _random.SignedBytes(inputs * outputs);
        float energy = ProjectionKernel.Multiply(vector, (float)Energy(vector), matrix, Bits, result);

        // Each input is cut to a 32,000th of the vector's length.
        double tolerance = inputs * (Math.Sqrt(Energy(vector)) + 1) / 32000;
        for (int output = 0; output < outputs; output++)
        {
            double sum = vector.Take(inputs)
                .Select((x, i) => (double)x * matrix[ByteMatrix.Index(i, output, inputs, outputs)]).Sum();
            Assert.Equal(sum / (1 << Bits), result[output], tolerance);
        }

        Assert.Equal(1, energy / Energy(result), 1e-5);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(32)]
    public void A_squares_texture_matches_plain_sums_over_all_its_rows_but_the_last(int side)
    {
        int stride = side + 8;
        float[] samples = _random.Floats(side * stride, 100);
        int[] places = [.. Enumerable.Range(0, (side - 1) * stride).Where(at => at % stride < side)];
        double mean = places.Average(at => samples[at]);
        double Jump(int at, int gap) => Math.Pow(samples[at + gap] - samples[at], 2);
        (float variance, float roughness) = ProjectionKernel.Texture(samples, side, stride);
        Assert.Equal(1, variance / places.Average(at => Math.Pow(samples[at] - mean, 2)), 1e-4);
        Assert.Equal(1, roughness / places.Average(at => Jump(at, stride) + (at % stride + 1 < side ? Jump(at, 1) : 0)), 1e-4);
    }

    private static double Energy(float[] values) => values.Sum(value => (double)value * value);
}
