using System.Globalization;
using System.Text.RegularExpressions;
using OmegaK.Codec.Encoder.RateControl;
using OmegaK.Codec.Metrics;

namespace OmegaK.Codec.Tests.RateControl;

public class TargetTests
{
    private static readonly Picture Photo = Pictures.Photo(new(160, 128));

    [Theory]
    [InlineData(3, 8, 30)]
    [InlineData(3, 8, 42)]
    [InlineData(3, 8, 56)]
    [InlineData(1, 8, 36)]
    [InlineData(4, 8, 36)]
    [InlineData(3, 16, 62)]
    [InlineData(1, 16, 85)]
    public void A_psnr_is_met_with_little_to_spare(int channels, int bitDepth, double decibels)
    {
        Picture picture = Pictures.Photo(new(128, 96, channels, bitDepth));
        (byte[] file, EncodeResult result) = Encode(picture, Target.Psnr(decibels));
        double psnr = PixelError.Between(picture, Omk.Decode(file)).Psnr;

        // The search stops within a tenth, but keeps an earlier trial if that is smaller. In a file of a few blocks, one level
        // more or less can jump over the whole tenth.
        Assert.InRange(psnr, decibels, decibels + (file.Length < 250 ? 0.4 : 0.15));
        Assert.Equal(psnr, result.Psnr ?? 0, tolerance: 1e-6);
        Assert.False(result.Lossless);
        Assert.InRange(file.Length, 0, Encode(picture, Target.Lossless).File.Length);
    }

    [Fact]
    public void A_picture_large_enough_to_be_sampled_meets_its_psnr()
    {
        Picture picture = Pictures.Photo(new(400, 270));
        Assert.NotNull(Mosaic.Of(picture));
        Assert.InRange(PixelError.Between(picture, Omk.Decode(Encode(picture, Target.Psnr(37)).File)).Psnr, 37, 37.1);
    }

    [Fact]
    public void An_error_budget_is_a_share_of_the_distance_from_the_mean_block()
    {
        Picture back = Omk.Decode(Encode(Photo, Target.Error(0.01)).File);
        (int X, int Y, int Channel)[] samples =
            [.. Enumerable.Range(0, 160 * 128 * 3).Select(i => (i / 3 % 160, i / 480, i % 3))];
        double error = samples.Sum(s => Math.Pow(Photo[s.X, s.Y, s.Channel] - back[s.X, s.Y, s.Channel], 2));
        double total = samples.GroupBy(s => (s.X % 8, s.Y % 8, s.Channel), s => Photo[s.X, s.Y, s.Channel])
            .Sum(place => place.Sum(value => (double)value * value) - place.Sum() * place.Average());
        Assert.InRange(error / total, 0.00977, 0.01);
    }

    [Theory]
    [InlineData(8, 800)]
    [InlineData(8, 6000)]
    [InlineData(16, 80_000)]
    public void A_size_is_nearly_filled_with_its_metadata_counted(int bitDepth, int bytes)
    {
        var metadata = new PictureMetadata { Exif = Pictures.Noise(new(100, 1)).Samples };
        Picture picture = Pictures.Photo(new(160, 128, 3, bitDepth) { Metadata = metadata });
        Assert.InRange(Encode(picture, Target.Size(bytes)).File.Length, 0.98 * bytes, bytes);
    }

    [Fact]
    public void A_size_that_cannot_be_met_names_one_that_can()
    {
        string refusal = Assert.Throws<OmkException>(() => Encode(Photo, Target.Size(10))).Message;
        int smallest = int.Parse(Regex.Match(refusal, @"smallest file has (\d+)").Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.InRange(Encode(Photo, Target.Size(smallest)).File.Length, 11, smallest);
    }

    [Theory]
    [InlineData(60)]
    [InlineData(85)]
    public void A_score_is_met_with_little_to_spare(double score) =>
        Assert.InRange(new Ssimulacra2(Photo, 1).Score(Omk.Decode(Encode(Photo, Target.Score(score)).File)), score, score + 3);

    [Fact]
    public void A_target_that_only_the_exact_picture_serves_gets_the_lossless_file()
    {
        Picture picture = Pictures.Photo(new(40, 40));
        byte[] lossless = Encode(picture, Target.Lossless).File;
        foreach (Target target in new[] { Target.Psnr(200), Target.Error(0), Target.Score(100), Target.Size(lossless.Length) })
        {
            (byte[] file, EncodeResult result) = Encode(picture, target);
            Assert.Equal(lossless, file);
            Assert.Equal((true, null), (result.Lossless, result.Psnr));
        }
    }

    [Fact]
    public void Targets_hold_on_tiny_flat_noisy_and_invisible_pictures()
    {
        Picture[] pictures =
        [
            Pictures.Photo(new(1, 1)), Pictures.Photo(new(9, 2, 2, 16)), Pictures.Solid(new(70, 70)), Pictures.Noise(new(24, 24)),
            Pictures.Text(new(48, 48)), new(new(20, 20, 4)),
        ];
        foreach (Picture picture in pictures)
        {
            Picture Back(Target target) => Omk.Decode(Encode(picture, target).File);
            Assert.InRange(PixelError.Between(picture, Back(Target.Psnr(0))).Psnr, 0, double.PositiveInfinity);
            Assert.InRange(PixelError.Between(picture, Back(Target.Psnr(45))).Psnr, 45, double.PositiveInfinity);
            Assert.InRange(new Ssimulacra2(picture, 1).Score(Back(Target.Score(90))), 90, 100);
            Assert.InRange(Encode(picture, Target.Size(300)).File.Length, 1, 300);
        }
    }

    private static (byte[] File, EncodeResult Result) Encode(Picture picture, Target target)
    {
        var file = new MemoryStream();
        EncodeResult result = Omk.Encode(picture.OpenReader(), file, new() { Target = target, Effort = 2 });
        return (file.ToArray(), result);
    }
}
