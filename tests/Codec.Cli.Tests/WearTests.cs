using OmegaK.Codec;
using OmegaK.Codec.Metrics;

namespace OmegaK.Cli.Tests;

public sealed class WearTests
{
    private static readonly EncoderOptions Options = new() { Effort = 3, Threads = 1, Clusters = 0 };

    [Theory]
    [InlineData("chelsea", 50)]
    [InlineData("coffee", 75)]
    [InlineData("astronaut", 90)]
    public void A_fresh_photo_is_not_spared_and_its_decoded_copy_is(string name, int quality)
    {
        EncoderOptions options = Options with { Target = Target.Quality(quality) }, blind = options with { SparesWorn = false };
        Picture fresh = Sandbox.WholePhoto(name).Cut(new(100, 40, 256, 192));
        byte[] first = Omk.Encode(fresh, options);
        Assert.Equal(Omk.Encode(fresh, blind), first);
        Assert.NotEqual(Omk.Encode(Omk.Decode(first), blind), Omk.Encode(Omk.Decode(first), options));
    }

    [Fact]
    public void Eight_generations_lose_less_and_grow_only_once()
    {
        Picture fresh = Sandbox.WholePhoto("chelsea").Cut(new(100, 60, 192, 128));
        byte[][] spared = Generations(fresh, Options), worn = Generations(fresh, Options with { SparesWorn = false });
        var metric = new Ssimulacra2(fresh, threads: 1);
        double Loss(byte[][] files) => metric.Score(Omk.Decode(files[0])) - metric.Score(Omk.Decode(files[^1]));
        Assert.InRange(Loss(spared), 0, 0.7 * Loss(worn));
        Assert.All(spared[2..], file => Assert.InRange((double)file.Length / spared[1].Length, 0.9, 1.1));
    }

    private static byte[][] Generations(Picture fresh, EncoderOptions options)
    {
        List<byte[]> files = [Omk.Encode(fresh, options)];
        while (files.Count < 8)
            files.Add(Omk.Encode(Omk.Decode(files[^1]), options));
        return [.. files];
    }
}
