using OmegaK.Codec;
using OmegaK.Codec.Metrics;

namespace OmegaK.Cli.Tests;

/// <summary>
/// Pins what the files in images/ cost. A file may not grow by 1%, nor pay for its size with its fidelity. One that shrinks by
/// 1% fails too, so that the gain is recorded here and cannot be lost again unseen.
/// </summary>
public sealed class CompressionTests
{
    private const double Slack = 0.01;

    // What 1% of a file's size buys near these qualities.
    private const double ScoreSlack = 0.2, PsnrSlack = 0.05;

    [Theory]
    [InlineData("astronaut", 14_585, 78.17)]
    [InlineData("chelsea", 9_181, 77.77)]
    [InlineData("coffee", 18_553, 75.77)]
    [InlineData("rocket", 16_016, 76.60)]
    [InlineData("screenshot", 10_288, 84.37)]
    public void The_defaults_keep_their_size_and_score(string name, int bytes, double score)
    {
        (Picture photo, Picture decoded) = Code(name, new(), bytes);
        Assert.InRange(new Ssimulacra2(photo, 1, default).Score(decoded), score - ScoreSlack, 100);
    }

    [Theory]
    [InlineData("astronaut", 10_364, 34.13)]
    [InlineData("chelsea", 4_865, 34.02)]
    [InlineData("coffee", 10_535, 32.78)]
    [InlineData("rocket", 9_703, 33.70)]
    public void A_quick_coarse_file_keeps_its_size_and_PSNR(string name, int bytes, double psnr)
    {
        (Picture photo, Picture decoded) = Code(name, new() { Target = Target.Quality(50), Tune = Tune.Psnr, Effort = 2 }, bytes);
        Assert.InRange(PixelError.Between(photo, decoded).Psnr, psnr - PsnrSlack, 100);
    }

    [Theory]
    [InlineData("astronaut", 302_885)]
    [InlineData("chelsea", 130_728)]
    [InlineData("coffee", 298_848)]
    [InlineData("rocket", 212_446)]
    public void A_lossless_file_keeps_its_size(string name, int bytes)
    {
        (Picture photo, Picture decoded) = Code(name, new() { Target = Target.Lossless }, bytes);
        Assert.Equal(photo.Samples.Span, decoded.Samples.Span);
    }

    private static (Picture Photo, Picture Decoded) Code(string name, EncoderOptions options, int bytes)
    {
        Picture photo = Sandbox.WholePhoto(name);
        byte[] file = Omk.Encode(photo, options with { Threads = 1 });
        Assert.InRange(file.Length, (1 - Slack) * bytes, (1 + Slack) * bytes);
        return (photo, Omk.Decode(file));
    }
}
