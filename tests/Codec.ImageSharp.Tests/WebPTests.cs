using OmegaK.Codec;
using OmegaK.Codec.Runtime;
using SixLabors.ImageSharp.Formats.Webp;
using static OmegaK.ImageSharp.Tests.Files;

namespace OmegaK.ImageSharp.Tests;

/// <summary>The decoder of lossless WebP, against another encoder.</summary>
public class WebPTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(11)]
    [InlineData(200)]
    public void A_palette_is_read_however_tightly_it_is_packed(int colours) => AssertExact(
        Pictures.Draw(new(37, 21, 4), (x, y, c) => ((x * x / 5 + 3 * y) % colours * (37 + 2 * c) + 9) % 256), method: 4);

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(6)]
    public void Predictors_colour_transforms_copies_and_groups_of_codes_are_read(int method)
    {
        // Each region favours another predictor, and the lower half repeats the upper one.
        Picture noise = Pictures.Noise(new(170, 64, 4));
        int Shade(int x, int y, int c) => ((x / 32 + y / 32 * 5) % 7) switch
        {
            0 => x * x / 3 + 40 * c,
            1 => y * y + x / 4 * c,
            2 => (x + y) * (x + y) / 2 + c,
            3 => (x - y) * (x - y) / 2 * (c + 1),
            4 => x * x + y * y * (c + 1),
            5 => 3 * x + 2 * y + noise.Row(y)[4 * x + c] % 8,
            _ => noise.Row(y)[4 * x] / (1 + c),
        };
        AssertExact(Pictures.Draw(new(170, 128, 4), (x, y, c) => Shade(x, y % 64, c) % 256), method);
    }

    [Fact]
    public void A_huge_blank_picture_streams_in_a_few_megabytes()
    {
        using PictureReader reader =
            ImageFiles.Open(new MemoryStream(BlankWebP(6000, 1000)), new() { Memory = new MemoryBudget(5_000_000) });
        byte[] row = new byte[reader.Info.RowBytes];
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int y = 0; y < reader.Info.Height; y++)
            reader.ReadRows(row);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5_000_000);
        Assert.Equal([20, 10, 30], row[^3..]);
    }

    /// <summary>No transform, and five codes of one symbol each, so that a pixel takes no bits.</summary>
    private static byte[] BlankWebP(int width, int height)
    {
        (int Value, int Bits)[] fields =
        [
            (0x2F, 8), (width - 1, 14), (height - 1, 14), (0, 4), (0, 3),
            .. new[] { 10, 20, 30, 255, 0 }.Select(symbol => (symbol << 3 | 0b101, 11)),
        ];
        bool[] bits = [.. fields.SelectMany(field => Enumerable.Range(0, field.Bits).Select(i => (field.Value >> i & 1) == 1))];
        byte[] bitstream = new byte[(bits.Length + 7) / 8];
        new System.Collections.BitArray(bits).CopyTo(bitstream, 0);
        using var file = new MemoryStream();
        WebP.Riff.Write(file, ("VP8L", bitstream));
        return file.ToArray();
    }

    private static void AssertExact(Picture picture, int method) => Pictures.AssertSame(picture, Read(ByImageSharp(
        picture,
        new WebpEncoder
        {
            FileFormat = WebpFileFormatType.Lossless,
            TransparentColorMode = WebpTransparentColorMode.Preserve,
            Method = (WebpEncodingMethod)method,
        })));
}
