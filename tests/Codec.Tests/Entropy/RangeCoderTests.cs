using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Tests.Entropy;

public class RangeCoderTests
{
    private static readonly int[] Bounds = [1, 2, 30_000, 30_001, 60_000, 65_535, Probability.One];

    [Fact]
    public void Any_mixture_of_symbols_round_trips_within_two_bytes_of_its_cost()
    {
        for (int seed = 0; seed < 3000; seed++)
        {
            int count = seed < 2990 ? seed % 40 : 20_000;
            var encoder = new RangeEncoder();
            var counter = default(BitCounter);
            int[] written = Mixture(ref encoder, seed, count, reading: false);
            Mixture(ref counter, seed, count, reading: false);
            byte[] bytes = encoder.Finish();

            var decoder = new RangeDecoder(bytes);
            Assert.Equal(written, Mixture(ref decoder, seed, count, reading: true));
            Assert.InRange(bytes.Length, counter.Total / 8 - RangeEncoder.ImpliedBytes, counter.Total / 8 + 2);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0xFFFF)]
    public void A_run_at_either_end_of_the_range_round_trips(int value)
    {
        var encoder = new RangeEncoder();
        for (int i = 0; i < 100; i++)
            encoder.Bits(16, value);
        var decoder = new RangeDecoder(encoder.Finish());
        for (int i = 0; i < 100; i++)
            Assert.Equal(value, decoder.Bits(16, 0));
    }

    [Fact]
    public void A_carry_runs_through_many_bytes()
    {
        // Whatever this decodes to keeps the range astride 0x8000…, so the encoder writes 0x7FFF… until the end.
        var decoder = new RangeDecoder((byte[])[0x80, .. new byte[40], 1]);
        var encoder = new RangeEncoder();
        for (int i = 0; i < 210; i++)
            encoder.Symbol([21_845, 43_690, Probability.One], decoder.Symbol([21_845, 43_690, Probability.One], 0));
        Assert.Equal([0x80, .. new byte[39]], encoder.Finish()[..40]);
    }

    [Fact]
    public void Reading_past_the_end_is_refused()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            byte[] bytes = new byte[seed % 20];
            new Random(seed).NextBytes(bytes);
            Assert.Throws<OmkException>(() =>
            {
                var decoder = new RangeDecoder(bytes);
                Mixture(ref decoder, seed, 1000, reading: true);
            });
        }
    }

    [Fact]
    public void Adaptive_numbers_round_trip_over_their_whole_range()
    {
        int[] values = [0, 1, -1, 2, 255, -256, 65_535, (1 << 24) - 1, (1 << 25) - 2, 2 - (1 << 25), 0];
        AdaptiveNumber writing = new(), reading = new();
        var encoder = new RangeEncoder();
        foreach (int value in values)
            writing.CodeSigned(ref encoder, value);
        var decoder = new RangeDecoder(encoder.Finish());
        foreach (int value in values)
            Assert.Equal(value, reading.CodeSigned(ref decoder, 0));
    }

    [Fact]
    public void An_adaptive_bit_comes_near_the_entropy_of_its_source()
    {
        var random = new Random(1);
        var counter = default(BitCounter);
        var bit = default(AdaptiveBit);
        for (int i = 0; i < 50_000; i++)
            bit.Code(ref counter, random.Next(10) == 0);
        Assert.InRange(counter.Total / 50_000, 0.455, 0.485);
    }

    private static int[] Mixture<TCoder>(ref TCoder coder, int seed, int count, bool reading) where TCoder : struct, ISymbolCoder
    {
        var random = new Random(seed);
        int[] values = new int[count];
        for (int i = 0; i < count; i++)
        {
            int value = random.Next() * (reading ? 0 : 1), bits = random.Next(17);
            values[i] = random.Next(4) switch
            {
                0 => coder.Bit(random.Next(1, Probability.One), value % 2 == 1) ? 1 : 0,
                1 => coder.Bit(bits % 2 == 0 ? 1 : Probability.One - 1, value % 2 == 1) ? 1 : 0,
                2 => coder.Symbol(Bounds, value % Bounds.Length),
                _ => coder.Bits(bits, value % (1 << bits)),
            };
        }

        return values;
    }
}
