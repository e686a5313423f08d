using OmegaK.Clustering;
using OmegaK.Codec.Encoder.OwnFlats;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Metrics;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Tests.OwnFlats;

public sealed class OwnFlatEncodingTests
{
    private static readonly EncoderOptions Psnr = new() { Tune = Tune.Psnr };
    private static readonly EncoderOptions Paper = Psnr with { Dictionary = FlatDictionary.None };

    [Theory]
    [InlineData(16, 3, 8, Tune.Psnr)]
    [InlineData(24, 1, 8, Tune.Perceptual)]
    [InlineData(20, 3, 16, Tune.Perceptual)]
    [InlineData(7, 3, 8, Tune.Psnr)]
    public void A_tiled_texture_is_much_smaller_and_no_worse(int period, int channels, int depth, Tune tune)
    {
        Picture picture = Patterns.Tiled(new(160, 128, channels, depth), period);
        var options = new EncoderOptions { Tune = tune };
        byte[] with = Omk.Encode(picture, options), without = Omk.Encode(picture, options with { Clusters = 0 });
        Assert.InRange(with.Length, 1, without.Length / 2);
        Assert.True(PsnrOf(picture, with) >= PsnrOf(picture, without));
        Assert.Empty(Info(without).OwnFlats);
    }

    [Fact]
    public void Info_lists_each_recurring_square_with_its_blocks()
    {
        using var file = new MemoryStream();
        EncodeResult result = Omk.Encode(Patterns.Tiled(new(192, 96, 3, 8), 24).OpenReader(), file, Psnr with { TileSide = 128 });
        OmkFileInfo info = Info(file.ToArray());
        Assert.Equal(Enumerable.Repeat(new OwnFlatInfo(Dimension: 0, Blocks: 32), 9), info.OwnFlats);
        Assert.Equal(9, result.OwnFlats);
        Assert.Equal(file.Length, info.Bytes.Values.Sum());
        Assert.InRange(info.Bytes["ownFlats"], file.Length / 2, file.Length);
    }

    [Fact]
    public void The_budget_gives_a_weave_of_two_waves_four_dimensions()
    {
        Picture picture = Patterns.Weave(new(192, 192, 1, 8));
        byte[] file = Omk.Encode(picture, Psnr);
        Assert.Equal(4, Info(file).OwnFlats.MaxBy(flat => flat.Blocks).Dimension);
        Assert.InRange(file.Length, 1, Omk.Encode(picture, Psnr with { Clusters = 0 }).Length / 2);
    }

    [Fact]
    public void Cells_along_level_edges_do_not_count_as_repeats()
    {
        var random = new Random(1);
        double[] shades = [.. Enumerable.Range(0, 128).Select(_ => random.NextDouble())];
        Picture stripes = Pictures.Paint(new(128, 128), (_, y, _) => 0.9 * shades[y] + 0.015 * random.NextDouble());
        Codebook codebook = LossyEncoder.For(Psnr, isGrey: false, QualityScale.LogStep(75, Tune.Psnr)).Codebook;
        var job = new Job(threads: 2, progress: null, CancellationToken.None);
        Assert.Null(new QuickTest(stripes, new(0, 0, 128, 128), codebook).Scatter(job));
        Assert.NotNull(new QuickTest(Patterns.Tiled(stripes.Info, 16), new(0, 0, 128, 128), codebook).Scatter(job));
    }

    [Fact]
    public void A_dictionary_gets_own_flats_from_effort_5_and_none_at_any()
    {
        Picture picture = Patterns.Tiled(new(96, 96, 3, 8), 16);
        Assert.Empty(Info(Omk.Encode(picture, Psnr with { Effort = 4 })).OwnFlats);
        Assert.NotEmpty(Info(Omk.Encode(picture, Paper with { Effort = 1 })).OwnFlats);
    }

    [Theory]
    [InlineData("photo", 1, 1, 5)]
    [InlineData("photo", 9, 7, 300)]
    [InlineData("photo", 7, 9, 20)]
    [InlineData("photo", 1, 70, 2)]
    [InlineData("photo", 80, 72, 1)]
    [InlineData("photo", 80, 72, 7)]
    [InlineData("solid", 40, 40, 3)]
    [InlineData("noise", 40, 40, 4)]
    [InlineData("tiled", 64, 64, 2)]
    [InlineData("photo", 16, 16, 16384)]
    public void K_flats_are_stored_whether_they_pay_or_not(string kind, int width, int height, int k)
    {
        var info = new PictureInfo(width, height, 3, 8);
        Picture picture = kind switch
        {
            "photo" => Pictures.Photo(info),
            "solid" => Pictures.Solid(info),
            "noise" => Pictures.Noise(info),
            _ => Patterns.Tiled(info, 16),
        };
        byte[] file = Omk.Encode(picture, Paper with { Clusters = k, Target = Target.Quality(90) });
        Assert.Equal(k, Info(file).OwnFlats.Count);
        Assert.InRange(PsnrOf(picture, file), 34, double.PositiveInfinity);
    }

    [Fact]
    public void The_seed_and_the_weights_change_the_flats()
    {
        Picture picture = Pictures.Photo(new(96, 96, 3, 8));
        EncoderOptions options = Paper with { Clusters = 6, Target = Target.Quality(90) };
        byte[] file = Omk.Encode(picture, options);
        Assert.Equal(file, Omk.Encode(picture, options));
        Assert.NotEqual(file, Omk.Encode(picture, options with { Seed = 1 }));
        Assert.NotEqual(file, Omk.Encode(picture, options with { Weights = Weights.Dimension(0) }));
    }

    [Fact]
    public void Weights_that_leave_no_room_for_a_flat_are_refused() => Assert.Throws<ArgumentException>(() =>
        Omk.Encode(Pictures.Solid(new(8, 8, 3, 8)), Psnr with { Weights = Weights.Dimension(192) }));

    [Theory]
    [InlineData(null)]
    [InlineData(5)]
    public void The_bytes_do_not_depend_on_the_threads(int? k)
    {
        Picture picture = Patterns.Tiled(new(128, 200, 3, 8), 24);
        EncoderOptions options = Paper with { Clusters = k, TileSide = 64 };
        byte[] file = Omk.Encode(picture, options with { Threads = 1 });
        Assert.NotEmpty(Info(file).OwnFlats);
        Assert.Equal(file, Omk.Encode(picture, options with { Threads = 5 }));
    }

    [Fact]
    public void Own_flats_never_make_a_file_larger()
    {
        // The first strip, from which a streaming encoder learns, is unlike all the others.
        var info = new PictureInfo(128, 256, 3, 8);
        Picture mixed = Pictures.Photo(info);
        Patterns.Tiled(info with { Height = 64 }, 32).Samples.CopyTo(mixed.Samples);
        (Picture, EncoderOptions)[] cases =
        [
            (mixed, Paper with { TileSide = 64 }),
            (mixed.Rows(32, 64), Paper with { Target = Target.Psnr(33), Effort = 1 }),
            (Pictures.Photo(info with { Height = 64 }), Paper),
            (Pictures.Text(info with { Height = 96 }), Paper),
            (Pictures.Noise(new(48, 48, 3, 8)), Paper),
        ];
        foreach ((Picture picture, EncoderOptions options) in cases)
            Assert.InRange(Omk.Encode(picture, options).Length, 1, Omk.Encode(picture, options with { Clusters = 0 }).Length);
    }

    [Fact]
    public void Targets_are_met_with_flats_that_were_learned_at_another_step()
    {
        Picture picture = Patterns.Tiled(new(96, 96, 3, 8), 16);
        byte[] byPsnr = Omk.Encode(picture, Paper with { Target = Target.Psnr(38) });
        byte[] bySize = Omk.Encode(picture, Paper with { Target = Target.Size(600) });
        Assert.InRange(PsnrOf(picture, byPsnr), 38, 40);
        Assert.InRange(byPsnr.Length, 1, 1000);
        Assert.InRange(bySize.Length, 1, 600);
        Assert.InRange(PsnrOf(picture, bySize), 36, 60);
    }

    private static OmkFileInfo Info(byte[] file) => Omk.Identify(new MemoryStream(file), verify: true);

    private static double PsnrOf(Picture picture, byte[] file) => PixelError.Between(picture, Omk.Decode(file)).Psnr;
}
