using System.Runtime.InteropServices;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Tests.Kernels;

/// <summary>The lossy block loop's small kernels against their definitions.</summary>
public class BlockKernelTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void A_border_line_averages_runs_and_repeats_its_ends()
    {
        const int Stride = 200, Origin = 40 * Stride + 40;
        short[] plane = _random.Shorts(Stride * Stride, YCoCg.MaxSample), line = new short[9];
        for (int trial = 0; trial < 300; trial++)
        {
            (int along, int outward) = trial % 2 == 0 ? (1, Stride) : (Stride, 1);
            var walk = new Walk(along, trial % 3 == 0 ? 0 : -32, 8 * _random.Next(1, 17) - 1);
            int bits = _random.Next(5), far = Origin - 5 * outward, near = Origin - 3 * outward;
            BorderKernel.ReadLine(plane, far, near, walk, bits, line);
            int Both(int t) => plane[far + Math.Clamp(t, walk.First, walk.Last) * along]
                + plane[near + Math.Clamp(t, walk.First, walk.Last) * along];
            Assert.Equal(
                Enumerable.Range(0, line.Length).Select(
                    i => (short)Fixed.RoundShift(Enumerable.Range((i - 1) << bits, 1 << bits).Sum(Both), bits + 1)),
                line);
        }
    }

    [Fact]
    public void A_border_is_centred_measured_and_scaled_value_by_value()
    {
        short[] values = _random.Shorts(Border.Length, YCoCg.MaxSample);
        short[] means = _random.Shorts(Border.SideLength, YCoCg.MaxSample);
        short[] centred = new short[Border.SideLength], scaled = new short[Border.Length];
        BorderKernel.Centre(values.AsSpan(0, Border.SideLength), means, -1, centred);
        BorderKernel.Scale(values, 3001, scaled);
        Assert.Equal(means.Select((mean, i) => (short)(mean - values[i])), centred);
        Assert.Equal(values.Select(value => (short)Fixed.RoundShift(value * 3001, 16)), scaled);
        Assert.Equal(values.Sum(value => Math.Abs(value)), BorderKernel.SumOfSizes(values));
        Assert.Equal(Enumerable.Range(0, 8).Sum(i => Math.Abs(values[i + 1] - values[i])), BorderKernel.Variation(values));
    }

    [Fact]
    public void A_side_is_turned_as_plain_arithmetic_turns_it()
    {
        static (int, int) Rotate(long angle, int a, int b)
        {
            long norm = 512 * 512 + angle * angle;
            (long cos, long sin) = ((512 * 512 - angle * angle) * 16384 / norm, 1024 * angle * 16384 / norm);
            return ((int)Fixed.RoundShift(cos * a + sin * b, 14), (int)Fixed.RoundShift(cos * b - sin * a, 14));
        }

        for (int trial = 0; trial < 200; trial++)
        {
            short[] side = _random.Shorts(Border.SideLength, 2 * YCoCg.MaxSample), turned = new short[side.Length];
            int[] angles = _random.Ints(2, -ColourTurn.MaxAngle, ColourTurn.MaxAngle), plain = new int[side.Length];
            for (int i = 0, at = Border.ChromaStart; i < Border.ChromaLength; i++, at++)
            {
                (int luma, plain[at]) = Rotate(angles[0], Border.LumaBeside(side, i), side[at]);
                (luma, plain[at + Border.ChromaLength]) = Rotate(angles[1], luma, side[at + Border.ChromaLength]);
                for (int j = 0; j < Border.ChromaStart; j++)
                {
                    if (Math.Min((j - (j < 17 ? 0 : j < 29 ? 17 : 29) + 1) / 2, 6) == i)
                        plain[j] = Fixed.Saturate(side[j] + luma - Border.LumaBeside(side, i));
                }
            }

            new ColourTurn(angles[0], angles[1]).Apply(side, turned);
            Assert.Equal(plain, turned.Select(value => (int)value));
        }
    }

    [Theory]
    [InlineData(1, 100)]
    [InlineData(28, 0)]
    [InlineData(128, 3000)]
    [InlineData(256, 1 << 19)]
    public void Every_label_gets_a_share_in_proportion_to_its_odds(int labels, int spread)
    {
        int[] odds = _random.Ints(labels, -spread, spread), bounds = new int[DictionaryShape.MaxFlats];
        ShareKernel.ShareOut(odds, Probability.One, bounds);
        int[] weights =
            [.. odds.Select(log => log - odds.Max() + 14 * Fixed.Octave).Select(log => log < 0 ? 0 : Fixed.Exp2(log))];
        int unit = ((Probability.One - labels) << 14) / weights.Sum(), sum = 0;
        int[] expected = [.. weights.Select(weight => sum += 1 + ((weight * unit) >> 14))];
        Assert.InRange(expected[^1], Probability.One - labels - weights.Sum() / (1 << 14) - 1, Probability.One);
        Assert.Equal([.. expected[..^1], Probability.One], bounds[..labels]);
    }

    [Fact]
    public void The_level_state_matches_plain_arithmetic_up_to_its_limits()
    {
        long[] plain = [.. _random.Ints(LevelState.Length, 16, 1 << 22).Select(value => (long)value)];
        var state = new LevelState([.. plain.Select(value => (int)value)]);
        for (int axis = 0; axis < 2000; axis++)
        {
            byte[] bytes = new byte[68];
            _random.NextBytes(bytes);
            AxisModel model = MemoryMarshal.Read<AxisModel>(bytes) with { SizeOffset = -3600, MoreOffset = -4000 };
            int Context(int first, int offset) =>
                Math.Clamp(
                    (Fixed.Log2(1 + plain.Select((value, r) => (value >> 4) * bytes[first + r]).Sum()) + offset) >> 6, 0, 63);
            Assert.Equal((Context(0, -3600), Context(16, -4000)), (state.SizeContext(model), state.MoreContext(model)));
            int size = _random.Next(4) == 0 ? 1 << _random.Next(15) : 0;
            state.Advance(model, size);
            plain = [.. plain.Select((value, r) =>
                Math.Min(value - ((value * bytes[32 + r] + 128) >> 8) + 32 * Math.Min(size, 1023) * bytes[48 + r],
                    LevelState.Max))];
        }
    }

    [Fact]
    public void A_point_is_scattered_with_rounding_and_saturation()
    {
        int[] point = _random.Ints(64, -100_000, 100_000);
        point.AsSpan(16, 8).Clear();
        short[] places = [.. Enumerable.Range(0, point.Length).Select(axis => (short)(axis * 27 % point.Length))];
        short[] spectrum = new short[point.Length];
        PointKernel.Scatter(point, -1, places, spectrum);
        Assert.Equal(
            point.Select(value => (short)Math.Clamp((1 - value) >> 1, short.MinValue, short.MaxValue)),
            places.Select(place => spectrum[place]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_row_of_pixels_is_what_each_would_be_alone(bool isTinted)
    {
        const int Width = 77;
        short[][] planes = [.. Enumerable.Range(0, Planes.Count).Select(_ => _random.Shorts(Width, YCoCg.MaxSample))];
        byte[] together = new byte[3 * Width], alone = new byte[3 * Width];
        ColourSpace.ToPixels(planes[0], planes[1], planes[2], isTinted, new PictureInfo(Width, 1), together);
        for (int x = 0; x < Width; x++)
        {
            ColourSpace.ToPixels(
                planes[0].AsSpan(x, 1), planes[1].AsSpan(x), planes[2].AsSpan(x), isTinted, new(1, 1), alone.AsSpan(3 * x));
        }

        Assert.Equal(alone, together);
    }

    [Fact]
    public void Tinted_luma_weighs_colours_as_the_eye_does_and_gives_the_same_pixels_back()
    {
        Picture row = Pictures.Noise(new(333, 1));
        Planes planes = ColourSpace.ToPlanes(row, row.Bounds, isTinted: true);
        for (int x = 0; x < row.Info.Width; x++)
        {
            double brightness = 0.277 * row[x, 0, 0] + 0.599 * row[x, 0, 1] + 0.124 * row[x, 0, 2];
            Assert.Equal(brightness, YCoCg.Middle + planes[0][x] / (32 * Math.Sqrt(3)), 0.3);
        }

        byte[] back = new byte[row.Samples.Length];
        ColourSpace.ToPixels(planes[0][..row.Info.Width], planes[1], planes[2], isTinted: true, row.Info, back);
        Assert.Equal(row.Samples.ToArray(), back);
    }

    [Fact]
    public void A_row_of_planes_is_what_each_pixel_would_give_alone()
    {
        const int Width = 333;
        Picture row = Pictures.Noise(new(Width, 1));
        Planes together = ColourSpace.ToPlanes(row, row.Bounds, isTinted: false);
        for (int plane = 0; plane < Planes.Count; plane++)
        {
            Assert.Equal(
                Enumerable.Range(0, Width).Select(x => ColourSpace.ToPlanes(row, new(x, 0, 1, 1), isTinted: false)[plane][0]),
                together.Row(plane, 0)[..Width].ToArray());
        }
    }

    [Fact]
    public void A_cell_s_moments_match_their_definitions()
    {
        short[] cell = _random.Shorts(64, YCoCg.MaxSample);
        var moments = CellMoments.Of(cell, 8);
        double coarse = cell.Index().GroupBy(sample => (sample.Index / 32, sample.Index % 8 / 4))
            .Average(quarter => Math.Pow(quarter.Average(sample => sample.Item), 2));
        Assert.Equal(cell.Average(sample => sample), moments.Mean, 0.01);
        Assert.Equal(1, moments.MeanSquare / cell.Average(sample => sample * sample), 1e-5);
        Assert.Equal(1, moments.CoarseMeanSquare / coarse, 1e-5);
    }

    [Theory]
    [InlineData(1, 5, 8)]
    [InlineData(13, 40, 24)]
    [InlineData(32, 200, 96)]
    public void Float_products_match_plain_sums(int m, int k, int n)
    {
        float[] a = _random.Floats(m * k), b = _random.Floats(k * n), transposed = new float[a.Length];
        float[] direct = new float[m * n], viaTranspose = new float[m * n];
        FloatMatrix.Multiply(a, b, direct, m, k, n);
        FloatMatrix.Transpose(a, transposed, m, k);
        FloatMatrix.AddTransposedProduct(transposed, b, viaTranspose, m, k, n);
        for (int at = 0; at < direct.Length; at++)
        {
            double plain = Enumerable.Range(0, k).Sum(i => (double)a[at / n * k + i] * b[i * n + at % n]);
            Assert.Equal(plain, direct[at], 1e-4);
            Assert.Equal(plain, viaTranspose[at], 1e-4);
        }
    }
}
