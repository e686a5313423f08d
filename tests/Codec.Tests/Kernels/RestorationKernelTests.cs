using System.Runtime.InteropServices;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Restoration;

namespace OmegaK.Codec.Tests.Kernels;

public class RestorationKernelTests
{
    // That of a tile's filter in version 1.
    private const int MaxWeight = 1023;

    private const int Positions = 32, Width = 2 * Positions, Margin = RestorationKernel.Margin, Max = YCoCg.MaxSample;

    private readonly Random _random = new(1);

    [Theory]
    [InlineData(40)]
    [InlineData(Max)]
    public void The_inputs_are_each_sample_s_detail_in_steps(int size)
    {
        short[][] rows = Rows(4, size);
        int[] reciprocals = _random.Ints(Positions, 16, 1 << 14), upper = new int[Positions], lower = new int[Positions];
        RestorationKernel.HighPass(rows, reciprocals, upper, lower);
        IEnumerable<short> Plain(int row) => Enumerable.Range(0, Width).Select(x =>
        {
            int around = rows.Sum(samples => samples.Skip(Margin + x / 2 * 2 - 1).Take(4).Sum(sample => sample));
            return (short)Math.Clamp(
                Fixed.RoundShift((long)((16 * rows[row][Margin + x] - around) >> 2) * reciprocals[x / 2], 10), -6144, 6144);
        });
        Assert.Equal(Plain(1), Halves(upper));
        Assert.Equal(Plain(2), Halves(lower));
    }

    [Fact]
    public void The_outputs_are_scaled_by_their_steps()
    {
        int[] outputs = _random.Ints(Positions, int.MinValue, int.MaxValue);
        int[] steps = [.. _random.Ints(Positions, 5, 15).Select(bits => 1 << bits)];
        short[] corrections = new short[Width];
        RestorationKernel.Scale(outputs, steps, corrections);
        Assert.Equal(
            Halves(outputs).Select((y, x) => (short)Math.Clamp(Fixed.RoundShift(y * steps[x / 2], 12), -Max, Max)), corrections);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    [InlineData(MaxWeight)]
    public void The_filter_matches_plain_sums(int size)
    {
        short[][] rows = Rows(5, Max);
        short[] corrections = _random.Shorts(Width, Max), restored = new short[Width];
        int[] weights = [200, .. _random.Ints(new TileFilter(version: 1).WeightCount - 1, -size, size)];
        RestorationKernel.Filter(rows, corrections, weights, restored);
        for (int x = 0; x < Width; x++)
        {
            long own = rows[2][Margin + x], sum = 256 * own + weights[0] * corrections[x];
            for (int tap = 0; tap + 1 < weights.Length; tap++)
            {
                (int across, int down) = (RestorationKernel.Across[tap], RestorationKernel.Down[tap]);
                sum += weights[tap + 1] * (rows[2 + down][Margin + x + across] + rows[2 - down][Margin + x - across] - 2 * own);
            }

            Assert.Equal(Math.Clamp(Fixed.RoundShift(sum, 8), -Max, Max), restored[x]);
        }
    }

    private static short[] Halves(int[] pairs) => MemoryMarshal.Cast<int, short>(pairs.AsSpan()).ToArray();

    private short[][] Rows(int count, int size) =>
        [.. Enumerable.Range(0, count).Select(_ => _random.Shorts(Width + 2 * Margin, size))];
}
