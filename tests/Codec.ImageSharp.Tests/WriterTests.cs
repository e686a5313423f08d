using OmegaK.Codec;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using static OmegaK.ImageSharp.Tests.Files;

namespace OmegaK.ImageSharp.Tests;

public sealed class WriterTests
{
    [Theory]
    [InlineData(".png")]
    [InlineData(".TIF")]
    [InlineData("pam")]
    public void Every_layout_survives_without_a_warning(string extension)
    {
        List<string> warnings = [];
        for (int layout = 0; layout < 8; layout++)
        {
            Picture picture = Pictures.Noise(new(layout == 7 ? 301 : 7, layout == 7 ? 230 : 5, 1 + layout % 4, 8 << layout / 4));
            Pictures.AssertSame(picture, Read(Write(picture, Format(extension), warnings)));
        }
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("png", 4)]
    [InlineData("webp", 4)]
    [InlineData("bmp", 4)]
    [InlineData("bmp", 3)]
    [InlineData("tiff", 3)]
    [InlineData("ppm", 3)]
    public void Another_decoder_reads_the_same_pixels(string extension, int channels)
    {
        Picture picture = Pictures.Slope(channels);
        using var image = Image.Load<Rgba32>(Write(picture, Format(extension)));
        byte[] rgba = new byte[4 * image.Width * image.Height];
        image.CopyPixelDataTo(rgba);
        Assert.Equal(picture.Samples.ToArray(), rgba.Where((_, i) => i % 4 < channels));
    }

    [Theory]
    [InlineData("png", true, true)]
    [InlineData("jpg", true, true)]
    [InlineData("tif", true, true)]
    [InlineData("webp", true, false)]
    [InlineData("bmp", false, true)]
    public void Metadata_survives(string extension, bool holdsExifAndXmp, bool holdsResolution)
    {
        PictureMetadata metadata = FullMetadata(profileLength: 150_000);
        PictureMetadata back = Read(Write(Pictures.Slope().With(metadata), Format(extension))).Info.Metadata;
        Assert.Equal(metadata.IccProfile.ToArray(), back.IccProfile.ToArray());
        Assert.Equal(holdsExifAndXmp ? metadata.Exif.ToArray() : [], back.Exif.ToArray());
        Assert.Equal(holdsExifAndXmp ? metadata.Xmp.ToArray() : [], back.Xmp.ToArray());
        Assert.Equal(holdsResolution ? metadata.Resolution.ToArray() : [], back.Resolution.ToArray());
    }

    [Theory]
    [InlineData("jpg", "alpha", "16 bits")]
    [InlineData("webp", "resolution", "16 bits")]
    [InlineData("bmp", "EXIF", "16 bits")]
    [InlineData("ppm", "ICC profile", "EXIF", "alpha")]
    [InlineData("pgm", "ICC profile", "EXIF", "alpha", "grey")]
    public void Each_loss_gets_a_warning(string extension, params string[] losses)
    {
        List<string> warnings = [];
        Write(Pictures.Noise(new(4, 4, 4, 16)).With(FullMetadata()), Format(extension), warnings);
        Assert.Equal(losses.Length, warnings.Count);
        Assert.All(losses.Zip(warnings), pair => Assert.Contains(pair.First, pair.Second));
    }

    [Theory]
    [InlineData(new byte[] { 0, 0, 0xB1, 0x8F }, 0)]
    [InlineData(new byte[] { 0, 1, 0x86, 0xA0 }, 1)]
    public void Losing_a_gamma_is_a_warning_unless_it_is_that_of_sRGB(byte[] gamma, int count)
    {
        List<string> warnings = [];
        Write(Pictures.Slope().With(new() { Gamma = gamma }), ImageFormat.Jpeg, warnings);
        Assert.Equal(count, warnings.Count);
    }

    [Fact]
    public void A_profile_for_other_pixels_is_dropped_with_a_warning()
    {
        List<string> warnings = [];
        byte[] file = Write(Pictures.Stripes().With(FullMetadata()), ImageFormat.Png, warnings);
        Assert.Equal(-1, file.AsSpan().IndexOf("iCCP"u8));
        Assert.Contains("ICC profile", Assert.Single(warnings));
    }

    [Fact]
    public void Lost_alpha_is_laid_on_white() => Assert.Equal(
        [255, 255, 255, 204, 204, 204],
        Read(Write(Pictures.Draw(new(2, 1, 2), (x, _, c) => 51 * x * c), ImageFormat.Ppm)).Values());

    [Fact]
    public void A_picture_too_wide_for_its_format_is_refused() =>
        Assert.Contains(
            "16,382", Assert.Throws<OmkException>(() => Write(new Picture(new(16383, 1)), ImageFormat.WebP)).Message);

    private static ImageFormat Format(string extension) => ImageFiles.FormatOfExtension(extension).Value;
}
