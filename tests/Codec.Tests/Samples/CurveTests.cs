using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Metrics;

namespace OmegaK.Codec.Tests.Samples;

public sealed class CurveTests
{
    private static readonly EncoderOptions Quick = new() { Effort = 2, Threads = 1 };

    public static TheoryData<string> Kinds => [.. Twin.Kinds.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_quality_gives_the_look_and_the_size_of_the_sRGB_twin(string kind)
    {
        Twin twin = Twin.Kinds[kind];
        Picture srgb = Dusk(twin.Channels), stored = twin.Of(srgb);
        byte[] plain = Omk.Encode(srgb, Quick), file = Omk.Encode(stored, Quick);
        Picture back = Omk.Decode(file);
        Assert.Equal(stored.Info with { Metadata = back.Info.Metadata }, back.Info);
        double score = Score(srgb, twin.Shown(back));
        Assert.Equal(Score(srgb, Omk.Decode(plain)), score, 2.5);
        Assert.InRange((double)Sizes(file)["tiles"] / Sizes(plain)["tiles"], 0.88, 1.12);
        Assert.InRange(Sizes(file)["curve"], 3, 120);
        Assert.Equal(file.Length, Sizes(file).Values.Sum());

        // The metric sees in the stored samples what it sees in the shown ones.
        Assert.Equal(score, Score(stored, back), 1.5);
    }

    [Theory]
    [InlineData("PQ by cICP")]
    [InlineData("10 bits")]
    public void A_promised_score_holds_for_the_picture_as_it_is_shown(string kind)
    {
        Twin twin = Twin.Kinds[kind];
        Picture back = Omk.Decode(Omk.Encode(twin.Of(Dusk()), Quick with { Target = Target.Score(70) }));
        Assert.InRange(Score(Dusk(), twin.Shown(back)), 69, 72.5);
    }

    [Theory]
    [InlineData("linear by gAMA", 42, Tune.Psnr, false)]
    [InlineData("linear by gAMA", 42, Tune.Perceptual, true)]
    [InlineData("10 bits", 75, Tune.Psnr, true)]
    public void A_PSNR_is_that_of_the_stored_samples(string kind, double decibels, Tune tune, bool hasCurve)
    {
        Picture stored = Twin.Kinds[kind].Of(Dusk());
        byte[] file = Omk.Encode(stored, Quick with { Target = Target.Psnr(decibels), Tune = tune });
        Assert.InRange(PixelError.Between(stored, Omk.Decode(file)).Psnr, decibels, decibels + 0.3);
        Assert.Equal(hasCurve, Sizes(file).ContainsKey("curve"));
    }

    [Fact]
    public void Highlights_far_above_white_are_kept()
    {
        Picture dusk = Dusk();
        Picture bright = Pictures.Paint(
            dusk.Info with { BitDepth = 16, Metadata = Profiles.Cicp(9, 16) }, (x, y, c) => Twin.Pq(1000 + 35 * dusk[x, y, c]));

        // A step of PQ's 10 bits is about the least difference that can be seen.
        Assert.InRange(PixelError.Between(bright, Omk.Decode(Omk.Encode(bright, Quick))).Psnr, 20 * Math.Log10(1023 / 8.0), 99);
    }

    [Fact]
    public void Sensor_data_stays_within_its_range()
    {
        Picture noise = Pictures.Noise(new(40, 40));
        Picture harsh = Pictures.Paint(new(40, 40, 3, 16), (x, y, c) => Math.Min(noise[x, y, c] * 32, 4095) / 65535.0);
        Picture back = Omk.Decode(Omk.Encode(harsh, Quick with { Target = Target.Quality(30) }));
        Assert.Equal(4095, Enumerable.Range(0, 40).Max(y => back.WideRow(y).ToArray().Max()));
    }

    [Fact]
    public void A_picture_that_needs_no_curve_gets_none()
    {
        Picture dusk = Dusk();
        byte[] Encoded(PictureMetadata metadata) => Omk.Encode(new(dusk.Info with { Metadata = metadata }, dusk.Samples), Quick);
        PictureMetadata[] near = [Profiles.Gamma(2.2), Profiles.Cicp(12, 13), Profiles.Rgb(Profiles.Table(2, v => 1 - v))];
        Assert.All(near, metadata => Assert.Equal(Features.Dictionary2, Files.FeaturesOf(Encoded(metadata))));
        Assert.Equal(Features.Dictionary2, Files.FeaturesOf(Omk.Encode(Pictures.Photo(new(40, 40, 3, 16)), Quick)));

        // A lossy target may end in a lossless file.
        Picture text = Twin.Kinds["linear by gAMA"].Of(Pictures.Text(new(96, 96, 1), shades: 2));
        Assert.All([Omk.Encode(text, Quick), Omk.Encode(text, Quick with { Target = Target.Lossless })], file =>
        {
            Assert.Equal(1, file[4]);
            Pictures.AssertSame(text, Omk.Decode(file));
        });
    }

    [Theory]
    [InlineData(3, 8)]
    [InlineData(4, 16)]
    public void Lossless_tiles_stay_exact_beside_curved_ones_and_a_crop_matches(int channels, int bitDepth)
    {
        Picture colour = Pictures.Mixed(new(128, 100));
        Picture mixed = Pictures.Paint(
            new(128, 100, channels, bitDepth) { Metadata = Profiles.Gamma(1) },
            (x, y, c) => c == 3 ? 0.5 : 0.1 + 0.5 * colour[x, y, c] / 255);
        byte[] file = Omk.Encode(mixed, Quick with { TileSide = 64, Target = Target.Quality(95) });
        Assert.Superset(new HashSet<string> { "curve", "tiles", "losslessTiles" }, Sizes(file).Keys.ToHashSet());
        Picture back = Omk.Decode(file);
        Rectangle exact = new(64, 0, 64, 64), crop = new(50, 55, 30, 20);
        Pictures.AssertSame(Pictures.Cut(mixed, exact), Pictures.Cut(back, exact));
        Pictures.AssertSame(Pictures.Cut(back, crop), Omk.Decode(file, new() { Crop = crop }));
        Assert.InRange(PixelError.Between(mixed, back).Psnr, 36, 60);
    }

    [Fact]
    public void Restoration_reads_lossless_tiles_through_the_curve()
    {
        // Eight bits in sixteen give the very planes that the same values do when they are scaled up.
        Picture mixed = Pictures.Mixed(new(128, 64));
        Picture Back(double unit) => Omk.Decode(Omk.Encode(
            Pictures.Paint(new(128, 64, 3, 16), (x, y, c) => unit * mixed[x, y, c] / 65535), Quick with { TileSide = 64 }));
        Picture wide = Back(257);
        Pictures.AssertSame(Pictures.Paint(wide.Info, (x, y, c) => wide[x, y, c] / 257.0 / 65535), Back(1));
        Assert.Equal(257 * mixed[64, 1, 0], wide[64, 1, 0]);
    }

    [Fact]
    public void Any_profile_gives_a_curve_that_can_be_read_back()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 30; trial++)
        {
            byte[] curve = trial % 2 == 0
                ? Profiles.Table(random.Next(2, 300), v => Math.Round(random.NextDouble() * v * 4) / 4)
                : Profiles.Power(Math.Pow(100, 2 * random.NextDouble() - 1));
            double top = Math.Pow(2, -random.Next(10));
            Picture noise = Pictures.Paint(
                new(16, 16, 1, 16) { Metadata = new() { IccProfile = Profiles.Profile(("kTRC", curve)) } },
                (_, _, _) => top * random.NextDouble());
            Picture back = Omk.Decode(Omk.Encode(noise, Quick with { Target = Target.Quality(90) }));

            // A flat picture would have 10.8 dB.
            Assert.InRange(PixelError.Between(noise, back).Psnr + 20 * Math.Log10(top), 13, double.PositiveInfinity);
        }
    }

    [Fact]
    public void A_curve_is_read_as_the_specification_says()
    {
        static SampleCurve Read(params byte[] bytes) => SampleCurve.Read(new CheckedReader(new MemoryStream(bytes)));
        Assert.Equal(2048, Read(0xFF, 0xFF, 0x1F).ToSamples(16)[32768]);
        SampleCurve bent = Read(55, 100, 200, 0x9B, 0xFF, 0x03);
        int[] coded = [0, 7068, 14135, 39835, 65535];
        Assert.Equal([0, 50, 100, 32818, 65535], coded.Select(value => (int)bent.ToSamples(16)[value]));
        Assert.Equal(128, bent.ToSamples(8)[39835]);
        Assert.Equal(39835, bent.ToCoded(Pictures.Paint(new(1, 1, 1, 16), (_, _, _) => 32818 / 65535.0))[0, 0, 0]);
        byte[][] damaged = [[0, 1], [255, 0], [200, 1, 56, 1], [255, 0x80, 0x80, 0x04], [254, 1]];
        Assert.All(damaged, bytes => Assert.Throws<OmkException>(() => Read(bytes)));
    }

    /// <summary>Shadows, where the encodings differ most, and some light.</summary>
    private static Picture Dusk(int channels = 3)
    {
        Picture photo = Pictures.Photo(new(128, 96, channels));
        var random = new Random(2);
        double[] grain = [.. Enumerable.Range(0, 64 * 48).Select(_ => 0.05 * random.NextDouble())];
        return Pictures.Paint(photo.Info, (x, y, c) => photo[x, y, c] / 255.0 * (0.2 + x / 128.0) + grain[y / 2 * 64 + x / 2]);
    }

    private static double Score(Picture original, Picture other) => new Ssimulacra2(original, threads: 1).Score(other);

    private static IReadOnlyDictionary<string, long> Sizes(byte[] file) => Omk.Identify(new MemoryStream(file)).Bytes;
}
