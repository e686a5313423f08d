using OmegaK.Codec.Kernels;
using OmegaK.Codec.Metrics;

namespace OmegaK.Codec.Tests.Analysis;

public sealed class MetricTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(13, 3)]
    [InlineData(70, 25)]
    public void The_recursive_blur_matches_its_plain_convolution(int width, int height)
    {
        var random = new Random(1);
        float[] plane = [.. Enumerable.Range(0, width * height).Select(_ => random.NextSingle())];
        var blur = new RecursiveGaussian(width);
        for (int y = -RecursiveGaussian.Delay; y < height; y++)
        {
            blur.Input.Clear();
            if (y + RecursiveGaussian.Delay < height)
                plane.AsSpan((y + RecursiveGaussian.Delay) * width, width).CopyTo(blur.Input);
            blur.Push();
            for (int x = 0; x < width && y >= 0; x++)
            {
                double plain = plane.Select((value, i) =>
                    value * RecursiveGaussian.Tap((i % width) - x) * RecursiveGaussian.Tap((i / width) - y)).Sum();
                Assert.Equal(plain, blur.Output[x], 1e-5);
            }
        }
    }

    [Fact]
    public void An_error_of_one_step_everywhere_is_48_decibels()
    {
        var info = new PictureInfo(9, 5);
        var error = PixelError.Between(Pictures.Paint(info, (_, _, _) => 0), Pictures.Paint(info, (_, _, _) => 1 / 255.0));
        Assert.Equal(20 * Math.Log10(255), error.Psnr, 1e-9);
        Assert.Equal(1, error.Largest);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 40)]
    [InlineData(33, 17)]
    public void The_same_look_in_another_layout_is_a_perfect_match(int width, int height)
    {
        var grey = Pictures.Noise(new PictureInfo(width, height, Channels: 1));
        var deep = Pictures.Paint(
            new PictureInfo(width, height, 4, 16), (x, y, channel) => channel == 3 ? 1 : Pictures.Sample(grey, x, y, 0) / 255.0);
        Assert.Equal(new PixelError(double.PositiveInfinity, 0), PixelError.Between(grey, deep));
        Assert.Equal(1, Ssim.Between(grey, deep, threads: 1), 1e-6);
        Assert.Equal(100, new Ssimulacra2(grey, threads: 1).Score(deep));
    }

    [Fact]
    public void Hidden_colour_does_not_count_but_alpha_does()
    {
        static Picture Paint(double hidden, double alpha) => Pictures.Paint(
            new PictureInfo(16, 16, Channels: 4), (x, _, channel) => channel == 3 ? (x < 8 ? 0 : alpha) : (x < 8 ? hidden : 0.5));
        var metric = new Ssimulacra2(Paint(0, 1), threads: 1);
        Assert.Equal(new PixelError(double.PositiveInfinity, 0), PixelError.Between(Paint(0, 1), Paint(1, 1)));
        Assert.Equal(100, metric.Score(Paint(1, 1)));
        Assert.Equal(204, PixelError.Between(Paint(0, 1), Paint(0, 0.2)).Largest);
        Assert.True(metric.Score(Paint(0, 0.2)) < 90);
    }

    [Fact]
    public void A_score_depends_neither_on_threads_nor_on_earlier_scores()
    {
        var info = new PictureInfo(131, 97);
        Picture original = Pictures.Photo(info), similar = Pictures.Photo(info, seed: 2);
        var reused = new Ssimulacra2(original, threads: 3);
        double unlike = reused.Score(Pictures.Noise(info));
        Assert.Equal(new Ssimulacra2(original, threads: 1).Score(similar), reused.Score(similar));
        Assert.InRange(reused.Score(similar), unlike + 20, 95);
    }
}
