using OmegaK.Codec;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Formats.Gif;
using SixLabors.ImageSharp.Formats.Tga;
using SixLabors.ImageSharp.Processing.Processors.Quantization;
using static OmegaK.ImageSharp.Tests.Files;

namespace OmegaK.ImageSharp.Tests;

/// <summary>PNM, BMP, TGA, GIF, QOI and WebP.</summary>
public sealed class SimpleFormatTests
{
    [Theory]
    [InlineData("P1 3 1 01\n0", new[] { 255, 0, 255 })]
    [InlineData("P2 # note\n2 1 10 5 10", new[] { 128, 255 })]
    [InlineData("P3 1 1 65535 1 2 300", new[] { 1, 2, 300 })]
    [InlineData("P4 2 2 \u0080@", new[] { 0, 255, 255, 0 })]
    [InlineData("P5 2 1 255\n #", new[] { 32, 35 })]
    [InlineData("P5 1 1 1023\n\u0003ÿ", new[] { 65535 })]
    [InlineData("P7\nWIDTH 1\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\nAB", new[] { 65, 66 })]
    public void Every_kind_of_PNM_is_read(string file, int[] samples) => Assert.Equal(samples, Read(Bytes(file)).Values());

    [Fact]
    public void A_PNM_sample_over_its_maximum_is_refused() => Assert.Contains("maximum", Refusal(Bytes("P2 1 1 10 11")));

    [Theory]
    [InlineData(BmpBitsPerPixel.Pixel16, 3, 5)]
    [InlineData(BmpBitsPerPixel.Pixel24, 3, 0)]
    [InlineData(BmpBitsPerPixel.Pixel32, 4, 0)]
    public void BMP_reads_back_another_encoders_pixels(BmpBitsPerPixel bits, int channels, int tolerance) => Pictures.AssertSame(
        Pictures.Slope(channels),
        Read(
            ByImageSharp(Pictures.Slope(channels), new BmpEncoder { BitsPerPixel = bits, SupportTransparency = channels == 4 })),
        tolerance);

    [Fact]
    public void BMP_runs_literals_and_jumps_are_read_from_the_bottom() =>
        Assert.Equal([0, 0, 30, 30, 30, 20, 10, 0, 10, 20, 10, 20], Read(BmpOfRuns()).Values().Where((_, i) => i % 3 == 0));

    [Theory]
    [InlineData(TgaBitsPerPixel.Pixel8, 1, TgaCompression.RunLength)]
    [InlineData(TgaBitsPerPixel.Pixel24, 3, TgaCompression.None)]
    [InlineData(TgaBitsPerPixel.Pixel32, 4, TgaCompression.RunLength)]
    public void TGA_reads_back_another_encoders_pixels(TgaBitsPerPixel bits, int channels, TgaCompression compression)
    {
        var encoder = new TgaEncoder { BitsPerPixel = bits, Compression = compression };
        Pictures.AssertSame(Pictures.Slope(channels), Read(ByImageSharp(Pictures.Slope(channels), encoder)));
    }

    [Fact]
    public void A_TGA_colour_map_may_start_late_and_rows_may_start_at_the_right() =>
        Assert.Equal(
            [6, 5, 4, 3, 2, 1],
            Read([0, 1, 1, 7, 0, 2, 0, 24, 0, 0, 0, 0, 2, 0, 1, 0, 8, 0x10, 1, 2, 3, 4, 5, 6, 7, 8]).Values());

    [Fact]
    public void Undeclared_TGA_alpha_of_all_zeros_is_not_alpha() =>
        Assert.Equal([3, 2, 1], Read([0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 32, 0, 1, 2, 3, 0]).Values());

    [Fact]
    public void GIF_reads_as_another_decoder_reads_it()
    {
        byte[] file = ByImageSharp(Pictures.Noise(new(120, 70)), new GifEncoder { Quantizer = new WebSafePaletteQuantizer() });
        RowsOf rgba = ImageSharpCoders.TryDecode(file, new GifDecoder());
        Pictures.AssertSame(Pictures.Draw(new(120, 70), (x, y, c) => rgba(y)[4 * x + c]), Read(file));
    }

    [Fact]
    public void Every_QOI_operation_is_read() => Assert.Equal(
        [10, 20, 30, 255, 11, 20, 28, 255, 17, 25, 32, 255, 17, 25, 32, 255, 17, 25, 32, 255, 1, 2, 3, 4, 10, 20, 30, 255],
        Read(QoiFile()).Values());

    [Fact]
    public void Lossy_WebP_has_its_exact_alpha()
    {
        Picture picture = Read(PeerFiles.LossyWebP);
        Assert.Equal(Pictures.Slope(4).Values().Where((_, i) => i % 4 == 3), picture.Values().Where((_, i) => i % 4 == 3));
        Pictures.AssertSame(Pictures.Slope(4), picture, tolerance: 24);
    }

    [Fact]
    public void A_first_WebP_frame_lies_on_a_transparent_canvas()
    {
        Picture slope = Pictures.Slope();
        Pictures.AssertSame(
            Pictures.Draw(
                new(22, 15, 4), (x, y, c) => x is < 2 or > 20 || y < 2 ? 0 : c == 3 ? 255 : slope.Row(y - 2)[3 * (x - 2) + c]),
            Read(AnimatedWebP(frames: 2), new() { FirstFrame = true }));
    }
}
