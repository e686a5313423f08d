using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Lossless;

namespace OmegaK.Codec.Tests.Screens;

public class PixelArtTests
{
    private static readonly EncoderOptions Exact = new() { Target = Target.Lossless, Effort = 2, Threads = 1 };

    [Theory]
    [InlineData(4, 4, 0, 3, 8)]
    [InlineData(3, 3, 2, 4, 8)]
    [InlineData(2, 5, 1, 1, 16)]
    public void Enlarged_tiles_come_back_exactly_whole_and_cropped(int across, int down, int cut, int channels, int bitDepth)
    {
        Picture art = Pages.PixelArt(new(190, 110, channels, bitDepth), across, down, cut);
        byte[] file = Omk.Encode(art, Exact with { TileSide = 64 });
        Assert.InRange(file.Length, 0, 0.9 * Omk.Encode(art, Exact with { TileSide = 64, UsesPrefixes = false }).Length);
        Assert.True(Omk.Identify(new MemoryStream(file), verify: true) is { Lossless: true, FormatVersion: 2 });
        Pictures.AssertSame(art, Omk.Decode(file));
        var crop = new Rectangle(61, 59, 70, 9);
        Pictures.AssertSame(art.Cut(crop), Omk.Decode(file, new() { Crop = crop }));
    }

    [Fact]
    public void Enlarging_costs_a_few_bytes_at_any_quality()
    {
        int small = Omk.Encode(Pages.PixelArt(new(256, 192), 4, 4), Exact).Length;
        Picture art = Pages.PixelArt(new(256, 192), 4, 4);
        Picture shrunk = PixelArt.Shrink(art, new(0, 0, 256, 192), new(new(4, 0), new(4, 0)));
        Assert.InRange(small - Omk.Encode(shrunk, Exact).Length, 0, 10);
        Assert.InRange(Omk.Encode(art, Exact with { Target = Target.Quality(75) }).Length, 0, small);
    }

    [Fact]
    public void One_stray_sample_anywhere_is_no_enlargement()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            Picture art = Pages.PixelArt(new(40, 30, 4), 3, 3, cut: 1);
            Assert.Equal(new(new(3, 1), new(3, 1)), PixelArt.Find(art, new(0, 0, 40, 30)));
            art[random.Next(40), random.Next(29), random.Next(4)] ^= 1;
            Assert.Null(PixelArt.Find(art, new(0, 0, 40, 30)));
        }
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(3, 3)]
    public void A_cut_that_is_not_below_its_factor_is_refused(int factor, int cut)
    {
        var reader = new ContainerReader(new MemoryStream(Omk.Encode(Pages.PixelArt(new(60, 60), 3, 3), Exact)));
        CodedTile tile = reader.ReadTile(0) with { Enlargement = new(new(3, 0), new(factor, cut)) };
        byte[] file = ContainerWriter.ToBytes(reader.Header, [tile]);
        Assert.Contains("factor", Assert.Throws<OmkException>(() => Omk.Decode(file)).Message);
    }
}
