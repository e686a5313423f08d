using OmegaK.Codec;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Metrics;

namespace OmegaK.Cli.Tests;

public sealed class WearTests
{
    private static readonly EncoderOptions Options = new() { Effort = 3, Threads = 1 };
    private static readonly Picture Fresh = Sandbox.WholePhoto("chelsea").Cut(new(100, 60, 192, 128));

    [Fact]
    public void A_decoded_photo_is_worn_and_a_fresh_one_is_not()
    {
        Assert.False(IsWorn(Fresh));
        Assert.True(IsWorn(Omk.Decode(Omk.Encode(Fresh, Options))));
    }

    [Fact]
    public void Eight_generations_lose_less_and_grow_only_once()
    {
        byte[][] spared = Generations(Options), worn = Generations(Options with { SparesWorn = false });
        var metric = new Ssimulacra2(Fresh, threads: 1);
        double Loss(byte[][] files) => metric.Score(Omk.Decode(files[0])) - metric.Score(Omk.Decode(files[^1]));
        Assert.InRange(Loss(spared), 0, 0.7 * Loss(worn));
        Assert.InRange((double)spared[^1].Length / spared[1].Length, 0.9, 1.1);
    }

    private static byte[][] Generations(EncoderOptions options)
    {
        List<byte[]> files = [Omk.Encode(Fresh, options)];
        while (files.Count < 8)
            files.Add(Omk.Encode(Omk.Decode(files[^1]), options));
        return [.. files];
    }

    private static bool IsWorn(Picture picture)
    {
        var encoder = LossyEncoder.For(Options, isGrey: false, QualityScale.LogStep(75, Tune.Perceptual));
        var source = TileSource.Cut(picture, new(0, 0, picture.Info.Width, picture.Info.Height));
        var search = new TileSearch(encoder.Codebook, source, encoder.Settings);
        search.SearchAll();
        return search.IsWorn;
    }
}
