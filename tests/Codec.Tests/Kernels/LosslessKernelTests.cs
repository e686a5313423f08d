using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Tests.Kernels;

public class LosslessKernelTests
{
    private const int Size = BlockKernel.Size;

    private readonly Random _random = new(1);

    [Fact]
    public void The_window_product_matches_its_plain_twin_even_when_it_overflows()
    {
        for (int trial = 0; trial < 500; trial++)
        {
            short[] Draw(int count) => Many(count, () => trial % 5 == 0 ? short.MinValue : (short)_random.Next());
            short[] cells = Draw(200), weights = Draw(64);
            int own = _random.Next(140, 185), above = _random.Next(80, 120);
            Assert.Equal(
                WindowKernel.DotPlain(cells, own, above, 40, weights), WindowKernel.Dot(cells, own, above, 40, weights));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1 << 16)]
    [InlineData(1 << 20)]
    [InlineData(int.MaxValue)]
    public void Softmax_matches_its_plain_twin_and_gives_every_symbol_a_share(int reach)
    {
        int[] logits = Many(100, () => _random.Next(-reach, reach)), plainLogits = [.. logits];
        int[] shares = new int[16], bounds = new int[16], plainShares = new int[16], plainBounds = new int[16];
        for (int trial = 0; trial < 500; trial++)
        {
            int[] rows = Many(3, () => _random.Next(85));
            SoftmaxKernel.Shares(logits, rows, shares, bounds);
            SoftmaxKernel.SharesPlain(plainLogits, rows, plainShares, plainBounds);
            Assert.Equal(plainShares, shares);
            Assert.Equal(plainBounds, bounds);
            Assert.All(bounds.Prepend(0).Zip(bounds), pair => Assert.True(pair.First < pair.Second));

            int symbol = _random.Next(16), rate = _random.Next(400);
            SoftmaxKernel.Learn(logits, rows, shares, symbol, rate);
            SoftmaxKernel.LearnPlain(plainLogits, rows, shares, symbol, rate);
            Assert.Equal(plainLogits, logits);
        }
    }

    [Fact]
    public void Block_residuals_and_products_match_their_definitions()
    {
        float[] rows = Many(3 * Size, () => (float)_random.Next(-9, 9)), weights = Many(Size, () => (float)_random.Next(4));
        float[] residuals = new float[Size];
        double[] products = new double[6];
        BlockKernel.Residuals(rows, [2, -1], residuals);
        BlockKernel.AddProducts(rows, weights, products);

        IEnumerable<int> places = Enumerable.Range(0, Size);
        double Product(int a, int b) => places.Sum(i => weights[i] * rows[a * Size + i] * rows[b * Size + i]);
        Assert.Equal(places.Select(i => rows[2 * Size + i] - 2 * rows[i] + rows[Size + i]), residuals);
        Assert.Equal([Product(0, 0), Product(1, 0), Product(1, 1), Product(2, 0), Product(2, 1), Product(2, 2)], products);
        double loss = places.Sum(i => Math.Log2(1 + 0.5 * weights[i] * residuals[i] * residuals[i]));
        Assert.InRange(BlockKernel.LogLoss(residuals, weights, 0.5f), loss - 8 * 0.09, loss);
    }

    [Fact]
    public void A_gathered_square_is_its_cells_less_the_other_square()
    {
        short[] cells = Many(100, () => (short)_random.Next());
        float[] row = new float[Size];
        BlockKernel.Gather(cells.AsSpan(3), cells, 11, row);
        IEnumerable<int> square = Enumerable.Range(0, Size).Select(i => i / 8 * 11 + i % 8);
        Assert.Equal(square.Select(i => (float)(cells[i + 3] - cells[i])), row);
    }

    [Fact]
    public void The_kernels_that_weigh_a_block_match_their_definitions()
    {
        float[] rows = Many(2 * Size, () => (float)_random.Next(1, 9)), weights = Many(Size, () => (float)_random.Next(4));
        float[] residuals = Many(Size, () => (float)_random.Next(-3000, 3000));
        float[] discounted = [.. residuals], inverse = [.. weights];
        short[] square = new short[Size];
        BlockKernel.ScatterSizes(residuals, weights, 16, square, 8);
        BlockKernel.InverseSquares(rows, [2, 1], inverse);
        BlockKernel.Discount(weights, discounted, 0.5f);
        Assert.All(Enumerable.Range(0, Size), i =>
        {
            Assert.Equal(weights[i] > 0 ? Math.Min(16 * Math.Abs(residuals[i]), short.MaxValue) : 0, square[i]);
            Assert.Equal(weights[i] > 0 ? 1 / MathF.Pow(2 * rows[i] + rows[Size + i], 2) : 0, inverse[i], 1e-6);
            Assert.Equal(weights[i], discounted[i] * (1 + 0.5 * weights[i] * residuals[i] * residuals[i]), 1e-5);
        });
        Assert.Equal(weights.Where(w => w > 0).Average(w => 1 / Math.Sqrt(w)), BlockKernel.MeanSpread(weights), 1e-5);
    }

    [Fact]
    public void Products_of_any_length_match_their_definitions()
    {
        float[] rows = Many(9 * Size, () => (float)_random.Next(-9, 9)), weights = Many(Size, () => (float)_random.Next(4));
        double[] products = new double[45];
        BlockKernel.AddProducts(rows, weights, products);
        double Product(int a, int b) => Enumerable.Range(0, Size).Sum(i => weights[i] * rows[a * Size + i] * rows[b * Size + i]);
        Assert.Equal(Enumerable.Range(0, 9).SelectMany(a => Enumerable.Range(0, a + 1), Product), products);
        (double[] some, double[] others) = (products[..11], products[20..]);
        Assert.Equal(some.Zip(others, (a, b) => a * b).Sum(), BlockKernel.Dot(some, others));
    }

    [Fact]
    public void Samples_keep_their_values_when_they_are_widened_copied_and_narrowed()
    {
        byte[] bytes = Many(37, () => (byte)_random.Next()), back = new byte[37];
        ushort[] wide = new ushort[37], copy = new ushort[37];
        SampleKernel.Convert<byte, ushort>(bytes, wide);
        SampleKernel.Convert<ushort, ushort>(wide, copy);
        SampleKernel.Convert<ushort, byte>(copy, back);
        Assert.Equal(bytes.Select(value => (ushort)value), wide);
        Assert.Equal(bytes, back);
    }

    private static T[] Many<T>(int count, Func<T> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
}
