using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Restoration;

namespace OmegaK.Codec.Tests.Kernels;

/// <summary>The kernels of version 2's restoration against their plain twins, on faint, strong and extreme samples.</summary>
public class SmoothingKernelTests
{
    private const int Pitch = SmoothingKernel.Pitch, Length = 48 * Pitch, First = 20 * Pitch + 24, Side = TextureKernel.Side;
    private const int Most = YCoCg.MaxSample;

    private static readonly int[] Sizes = [6, 300, Most - 1, Most], Steps = [32, 333, 2000, 8191];

    private readonly Random _random = new(1);

    public static TheoryData<int> Widths => SampleLanes256.IsSupported ? [128, 256] : [128];

    [Fact]
    public void Textures_match_their_plain_twin()
    {
        const int Blocks = 4 * TextureKernel.Run, Line = Blocks + TextureKernel.Run;
        HashSet<int> seen = [];
        foreach (int size in Sizes.Append(40).Append(1500))
        {
            // Stripes one way or another, with some noise, reach the leanings.
            short[] samples = Samples(size), stripes = Samples(size);
            for (int at = 0; at < Length && size < Most; at++)
            {
                int x = at % Pitch, y = at / Pitch;
                int stripe = (x / 24 % 4) switch { 0 => x, 1 => y, 2 => x + y, _ => Pitch + x - y };
                samples[at] = (short)((samples[at] >> (1 + x / 96)) + stripes[stripe] / 2);
            }

            int[] above = new int[TextureKernel.Directions * Line], below = [.. above], textures = new int[Blocks];
            int[] steps = [.. Enumerable.Range(0, Blocks).Select(_ => Steps[_random.Next(Steps.Length)])];
            TextureKernel.Measure(samples, First - 2 * Pitch - 2, Pitch, Blocks + 1, above);
            TextureKernel.Measure(samples, First + 2 * Pitch - 2, Pitch, Blocks + 1, below);
            TextureKernel.Classify(above, below, steps, textures);
            Assert.Equal(
                steps.Select((step, i) => TextureKernel.ClassifyPlain(samples, First + Side * i, Pitch, step)), textures);
            seen.UnionWith(textures);
        }

        Assert.Contains(TextureKernel.Idle, seen);
        Assert.InRange(seen.Count, 40, SmoothingWeights.Textures + 1);
    }

    [Fact]
    public void Matching_equals_its_plain_twin_from_no_match_to_all()
    {
        HashSet<int> octaves = [];
        foreach ((int size, int limit) in Sizes.Append(0).SelectMany(size => new[] { (size, 3), (size, 150), (size, 2303) }))
        {
            short[] samples = [.. Samples(size), .. Samples(Most), .. Samples(size)];
            short[] gaps = new short[MatchKernel.GapsLength], plainGaps = [.. gaps];
            MatchKernel.Compare(samples, First, gaps);
            MatchKernel.ComparePlain(samples, First, plainGaps);
            Assert.Equal(plainGaps, gaps);

            int[] sums = new int[MatchKernel.SumsLength], plainSums = [.. sums];
            MatchKernel.Sum(samples, First, Length, gaps, limit, sums);
            MatchKernel.SumPlain(samples, First, Length, gaps, limit, plainSums);
            Assert.Equal(plainSums, sums);

            int[] weights = _random.Ints(MatchKernel.Octaves, sbyte.MinValue, sbyte.MaxValue);
            short[] before = _random.Shorts(MatchKernel.Run), after = [.. before];
            MatchKernel.AddPulls(sums, 1, weights, after);
            for (int i = 0; i < after.Length; i++)
            {
                (int pull, int octave) = MatchKernel.PullOf(sums, 1, i);
                Assert.Equal(ShortLanes.AddScaled(before[i], pull, weights[octave] << 7), after[i]);
                octaves.Add(octave);
            }
        }

        Assert.Equal((0, 6), (octaves.Min(), octaves.Max()));
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void The_texture_filter_matches_its_plain_twin_even_when_it_saturates(int width)
    {
        const int Blocks = 5 * SmoothingKernel.Run, Filters = 6, Weights = SmoothingWeights.LumaWeights;
        foreach ((int size, int plane) in Sizes.SelectMany(size => new[] { (size, 0), (size, 1) }))
        {
            short[] samples = Samples(size), sums = _random.Shorts(Length), plain = [.. sums];
            short[] weights = [.. new short[Weights], .. StoredWeights(Filters * Weights)];
            int[] filters = [.. _random.Ints(Blocks, 0, Filters).Select(filter => filter * Weights)];
            filters.AsSpan(SmoothingKernel.Run, SmoothingKernel.Run).Clear();
            short[] steps = [.. Enumerable.Range(0, Side * Blocks).Select(_ => (short)Steps[_random.Next(Steps.Length)])];
            var row = new BlockRow(First, filters, steps, TextureFilter.Taps(plane));
            if (width == 128)
                SmoothingKernel.Add<SampleLanes128>(samples, row, weights, sums);
            else
                SmoothingKernel.Add<SampleLanes256>(samples, row, weights, sums);
            SmoothingKernel.AddPlain(samples, row, weights, plain);
            Assert.Equal(plain.AsSpan(), sums.AsSpan());
        }
    }

    [Fact]
    public void Corrected_samples_stay_in_range()
    {
        short[] samples = _random.Shorts(400, Most), corrections = [short.MinValue, .. _random.Shorts(399)];
        short[] result = new short[400];
        SmoothingKernel.Correct(samples, corrections, result);
        Assert.Equal(
            samples.Zip(corrections, (s, c) => (short)Math.Clamp(s + Math.Clamp((int)c, -Most, Most), -Most, Most)), result);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    [InlineData(Pitch)]
    [InlineData(-Pitch)]
    public void A_seam_matches_its_plain_twin_even_when_it_saturates(int outward)
    {
        foreach (int size in Sizes.Append(2000))
        {
            short[] samples = Samples(size), before = size == 2000 ? _random.Extremes(Length, short.MaxValue) : Samples(100);
            short[] sums = [.. before], plain = [.. before];
            for (int trial = 0; trial < 8; trial++)
            {
                var seam = new Seam(First + 32 * trial, outward, Steps[trial / 2]);
                short[] small = StoredWeights(8 << (trial % 2)), large = StoredWeights(small.Length);
                SeamKernel.Add(samples, seam, small, large, sums);
                SeamKernel.AddPlain(samples, seam, small, large, plain);
            }

            Assert.Equal(plain.AsSpan(), sums.AsSpan());
            Assert.True(size > 2000 || !before.AsSpan().SequenceEqual(sums));
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void A_tiles_taps_match_their_plain_twin_even_when_they_saturate(int width)
    {
        foreach ((int size, short extra) in Sizes.SelectMany(size => new[] { (size, short.MinValue), (size, (short)30720) }))
        {
            short[] samples = Samples(size), corrections = _random.Shorts(Length, 4 * size);
            short[] row = new short[3 * TapKernel.Alignment];
            TileTap[] taps = [.. _random.Shorts(18, 255).Select((weight, i) =>
                new TileTap((i / 6 - 1) * 8 * Pitch, i % 3 * Pitch + 1 + i % 2, (short)(weight << 7)))];
            if (width == 128)
                TapKernel.Restore<SampleLanes128>(samples, corrections, First, extra, taps, row);
            else
                TapKernel.Restore<SampleLanes256>(samples, corrections, First, extra, taps, row);
            Assert.Equal(row.Select((_, x) => TapKernel.RestorePlain(samples, corrections, First + x, extra, taps)), row);
        }
    }

    private short[] Samples(int size) => size == Most ? _random.Extremes(Length, size) : _random.Shorts(Length, size);

    private short[] StoredWeights(int count) =>
        [sbyte.MinValue << 7, sbyte.MaxValue << 7, .. _random.SignedBytes(count - 2).Select(weight => (short)(weight << 7))];
}
