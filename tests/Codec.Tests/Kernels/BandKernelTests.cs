using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Tests.Kernels;

public class BandKernelTests
{
    private const int MaxStep = 1 << 19, MaxFactor = (1 << 12) - 1;

    private readonly Random _random = new(1);

    [Theory]
    [InlineData(3)]
    [InlineData(5000)]
    [InlineData((1 << 19) - 1)]
    [InlineData(1 << 19)]
    [InlineData(1 << 30)]
    public void Adding_a_residual_matches_its_plain_twin(int size)
    {
        foreach ((int count, int step, int shift) in new[] { (8, 128, 20), (96, 9000, 21), (1024, MaxStep, 20), (1024, 700, 23) })
        {
            int[] residual = _random.Ints(count, -size, size), bands = _random.Ints(count, 0, BandKernel.Count - 1);
            int[] factors = _random.Ints(count, 128, MaxFactor);
            int[] point = _random.Ints(count, -1000, 1000), plainPoint = [.. point];
            residual.AsSpan(count / 2, count / 4).Clear();
            (residual[0], residual[1], factors[0], factors[1]) = (size, -size, MaxFactor, MaxFactor);
            long[] sums = new long[BandKernel.Count], plainSums = new long[BandKernel.Count];
            BandKernel.AddResidual(residual, factors, bands, step, shift, point, sums);
            BandKernel.AddResidualPlain(residual, factors, bands, step, shift, plainPoint, plainSums);
            Assert.Equal(plainPoint, point);
            Assert.Equal(plainSums, sums);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Activities_match_the_plain_logarithm_even_where_a_float_would_round_up(bool transposed)
    {
        for (int trial = 0; trial < 500; trial++)
        {
            // Every other trial puts the logarithm's argument just under a power of two.
            int step = 8 << _random.Next(15), shift = trial % 4 / 2, most = 1 << _random.Next(16, 27);
            int[] sums = trial % 2 == 0
                ? _random.Ints(BandKernel.Count, 0, most)
                : _random.Ints(BandKernel.Count, most - step / 4 - 3, most - step / 4);
            short[] inputs = new short[BandKernel.Count];
            BandKernel.Activities(sums, shift, step, transposed, inputs);
            for (int band = 0; band < BandKernel.Count; band++)
                Assert.Equal(BandKernel.Activity(sums[transposed ? Bands.Transpose(band) : band] >> shift, step), inputs[band]);
        }
    }
}
