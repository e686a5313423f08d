using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Tests.Kernels;

public sealed class JpegKernelTests
{
    [Fact]
    public void A_mask_has_the_large_values_in_the_order_asked_for()
    {
        var random = new Random(1);
        byte[] order = [.. Enumerable.Range(0, 64).Select(place => (byte)(place * 27 % 64))];
        var mask = new BlockMask(order);
        for (int size = 1; size <= 1 << 14; size *= 2)
        {
            short[] block = random.GetItems<short>([0, (short)size, (short)-size, (short)(1 - size), short.MinValue], 64);
            ulong found = mask.Reaching(block, size);
            Assert.Equal(order.Select(at => int.Abs(block[at]) >= size), order.Select((_, bit) => (found >> bit & 1) == 1));
        }
    }

    [Theory]
    [InlineData(20, 64)]
    [InlineData(32768, 2)]
    [InlineData(32768, 65536)]
    public void The_inverse_DCT_matches_its_plain_twin_at_every_width(int largest, int stepLimit)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            ushort[] steps = [.. Enumerable.Range(0, 64).Select(_ => (ushort)random.Next(1, stepLimit))];
            short[] levels =
                [.. steps.Select(_ => (short)(random.Next(1 + trial % 8) == 0 ? random.Next(-largest, largest) : 0))];
            byte[] plain = new byte[64], narrow = new byte[64], chosen = new byte[64];
            JpegDct.InvertPlain(levels, steps, plain, 8);
            JpegDct.Invert<PairLanes128>(levels, steps, narrow, 8);
            JpegDct.Invert(levels, steps, chosen, 8);
            Assert.Equal(plain, narrow);
            Assert.Equal(plain, chosen);
        }
    }
}
