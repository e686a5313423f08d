using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Tests.Kernels;

/// <summary>The kernels of the JPEG model against plain arithmetic, with values that wrap and saturate.</summary>
public sealed class ShortKernelTests
{
    private const int Outputs = ShortMatrix.Outputs;

    private readonly Random _random = new(1);

    [Theory]
    [InlineData(8)]
    [InlineData(88)]
    public void A_product_wraps_and_is_shifted(int count)
    {
        short[] inputs = _random.Shorts(count), matrix = _random.Shorts(count * Outputs);
        int[] outputs = new int[Outputs];
        ShortMatrix.Multiply(inputs, matrix, 10, outputs);
        Assert.Equal(
            outputs.Select((_, output) =>
                (int)inputs.Select((input, i) => (long)input * matrix[ShortMatrix.Index(i, output)]).Sum() >> 10),
            outputs);
    }

    [Fact]
    public void Learning_moves_each_weight_by_its_input_and_its_error()
    {
        short[] inputs = _random.Shorts(40), errors = _random.Shorts(Outputs), matrix = _random.Shorts(40 * Outputs);
        short[] expected = [.. matrix];
        for (int at = 0; at < expected.Length; at++)
        {
            ref short weight = ref expected[ShortMatrix.Index(at / Outputs, at % Outputs)];
            weight = Saturate(weight + Scale(inputs[at / Outputs], Scale(errors[at % Outputs], 20000)));
        }

        ShortMatrix.Learn(inputs, errors, 20000, matrix);
        Assert.Equal(expected, matrix);
    }

    [Theory]
    [InlineData(16)]
    [InlineData(48)]
    [InlineData(64)]
    public void Rows_are_added_in_order_with_saturation(int width)
    {
        short[] factors = _random.Shorts(11), rows = _random.Shorts(11 * width), target = _random.Shorts(width);
        short[] expected = [.. target];
        for (int at = 0; at < rows.Length; at++)
            expected[at % width] = Saturate(expected[at % width] + Scale(factors[at / width], rows[at]));
        ShortMatrix.AddRows(factors, rows, target);
        Assert.Equal(expected, target);
    }

    [Fact]
    public void A_matrix_that_is_too_small_is_refused()
    {
        Assert.Throws<ArgumentException>(() => ShortMatrix.Multiply(new short[16], new short[127], 0, new int[Outputs]));
        Assert.Throws<ArgumentException>(() => ShortMatrix.Learn(new short[12], new short[Outputs], 1, new short[128]));
        Assert.Throws<ArgumentOutOfRangeException>(() => ShortMatrix.AddRows(new short[2], new short[31], new short[16]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(77)]
    [InlineData(14000)]
    public void Softening_many_values_is_softening_each(int knee)
    {
        short[] values = [.. _random.Shorts(256), .. _random.Shorts(256, 40)], softened = new short[values.Length];
        ShortVector.Soften(values, knee, softened);
        Assert.Equal(values.Select(value => (short)ShortVector.Soften(value, knee)), softened);

        int[] s = _random.Ints(8, 0, 100_000);
        ShortVector.SoftenTwice(s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7], knee, softened);
        Assert.Equal(s.Select(size => (short)(2 * ShortVector.Soften(size, knee))), softened[..8]);
    }

    [Fact]
    public void Shrinking_halves_the_sum_of_four_samples()
    {
        short[] upper = _random.Shorts(16, 2040), lower = _random.Shorts(16, 2040), row = new short[8];
        ShortVector.Shrink(upper, lower, upper.AsSpan(8), lower.AsSpan(8), row);
        Assert.Equal(
            row.Select((_, i) => (short)((upper[2 * i] + upper[2 * i + 1] + lower[2 * i] + lower[2 * i + 1]) >> 1)), row);
        ShortVector.Shrink(upper, lower, [], [], row);
        Assert.Equal(row.Select((_, i) => (short)(upper[i] + lower[i])), row);
    }

    private static int Scale(int a, int b) => (a * b + (1 << 14)) >> 15;

    private static short Saturate(int value) => (short)Math.Clamp(value, short.MinValue, short.MaxValue);
}
