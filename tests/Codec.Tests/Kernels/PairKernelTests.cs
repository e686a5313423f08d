using System.Runtime.InteropServices;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Tests.Kernels;

/// <summary>
/// The loops that are written once for every width, each at every width that this CPU can run, against plain sums.
/// </summary>
public class PairKernelTests
{
    private readonly Random _random = new(1);

    public static TheoryData<int> Widths => PairLanes256.IsSupported ? [128, 256, 512] : [128, 512];

    [Theory]
    [MemberData(nameof(Widths))]
    public void The_byte_product_matches_plain_sums(int width)
    {
        // The last three end in half a group.
        (int, int, int)[] sizes =
            [(96, 2, 96), (96, 50, 96), (128, 128, 32), (258, 258, 160), (160, 160, 16), (128, 6, 48), (256, 256, 176)];
        foreach ((int inputs, int used, int outputs) in sizes)
        {
            short[] vector = [.. _random.Shorts(used).Select(value => _random.Next(3) == 0 ? value : (short)0)];
            sbyte[] matrix = _random.SignedBytes(inputs * outputs);
            int[] sums = new int[outputs];
            if (width == 128)
                ByteMatrix.Multiply<PairLanes128>(vector, matrix, sums);
            else if (width == 256)
                ByteMatrix.Multiply<PairLanes256>(vector, matrix, sums);
            else
                ByteMatrix.Multiply<PairLanes512>(vector, matrix, sums);
            Assert.Equal(
                Enumerable.Range(0, outputs)
                    .Select(o => vector.Select((x, i) => x * matrix[ByteMatrix.Index(i, o, inputs, outputs)]).Sum()), sums);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(short.MinValue)]
    public void Narrowing_clamps_every_sum(short least)
    {
        int[] sums = [int.MinValue, int.MaxValue, .. _random.Ints(2 * ByteMatrix.Group - 2, -50_000, 50_000)];
        short[] values = new short[sums.Length];
        ByteMatrix.Narrow(sums, least, values);
        Assert.Equal(sums.Select(sum => (short)Math.Clamp(sum, least, short.MaxValue)), values);
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void The_convolution_matches_plain_sums_even_when_they_wrap(int width)
    {
        const int Channels = ConvolutionKernel.Channels, Positions = 45;
        static ref short At(int[] row, int channel, int x) => ref MemoryMarshal.Cast<int, short>(row.AsSpan())[
            2 * (channel / 2 * ConvolutionKernel.Pitch + ConvolutionKernel.Margin + x) + channel % 2];
        foreach (int size in new[] { 500, short.MaxValue })
        {
            int[][] rows = [.. Enumerable.Range(0, 3).Select(_ =>
                MemoryMarshal.Cast<short, int>(_random.Shorts(2 * ConvolutionKernel.RowLength, size).AsSpan()).ToArray())];
            short[] weights = _random.Shorts(ConvolutionKernel.WeightCount, size), arranged = ConvolutionKernel.Arrange(weights);
            int[] starts = _random.Ints(Channels, -100_000, 100_000), result = new int[ConvolutionKernel.RowLength];
            var taps = new ConvolutionRows(rows[0], rows[1], rows[2]);
            if (width == 128)
                ConvolutionKernel.Apply<PairLanes128>(taps, arranged, starts, result, Positions);
            else if (width == 256)
                ConvolutionKernel.Apply<PairLanes256>(taps, arranged, starts, result, Positions);
            else
                ConvolutionKernel.Apply<PairLanes512>(taps, arranged, starts, result, Positions);
            for (int at = 0; at < Positions * Channels; at++)
            {
                int x = at / Channels, output = at % Channels, sum = starts[output];
                for (int i = 0; i < 9 * Channels; i++)
                    sum += weights[i * Channels + output] * At(rows[i / Channels / 3], i % Channels, x + i / Channels % 3 - 1);
                Assert.Equal(
                    Math.Clamp(sum >> ConvolutionKernel.WeightBits, short.MinValue, short.MaxValue), At(result, output, x));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void The_inverse_dct_matches_plain_sums(int width)
    {
        for (int side = width / 16; side <= Square.MaxSide; side *= 2)
        {
            foreach ((int extent, int size) in new[] { (0, 0), (3, 2000), (side, 300), (side - 1, short.MaxValue) })
            {
                const int Constant = 12_345;
                var waves = new Waves(side);
                short[] spectrum = [.. _random.Shorts(side * side, size)
                    .Select((f, at) => Math.Max(at / side, at % side) < extent ? f : (short)0)];
                short[] samples = new short[side * side];
                if (width == 128)
                    new InverseDct().Paint<PairLanes128>(spectrum, extent, waves, Constant, samples, side);
                else if (width == 256)
                    new InverseDct().Paint<PairLanes256>(spectrum, extent, waves, Constant, samples, side);
                else
                    new InverseDct().Paint<PairLanes512>(spectrum, extent, waves, Constant, samples, side);
                Assert.Equal(PlainInverseDct(spectrum, waves, Constant), samples);
            }
        }
    }

    private static short[] PlainInverseDct(short[] spectrum, Waves waves, int constant)
    {
        int side = waves.Side;
        int Sum(int start, Func<int, int> term) => Enumerable.Range(0, side).Aggregate(start, (sum, i) => sum + term(i));
        int[] rows = [.. Enumerable.Range(0, side * side).Select(at =>
            Math.Clamp(Sum(2048, u => spectrum[at / side * side + u] * waves.At(u, at % side)) >> 12, short.MinValue,
                short.MaxValue))];
        return [.. Enumerable.Range(0, side * side).Select(at =>
            (short)Math.Clamp(Sum(constant + 1024, v => rows[v * side + at % side] * waves.At(v, at / side)) >> 11,
                -8191, 8191))];
    }
}
