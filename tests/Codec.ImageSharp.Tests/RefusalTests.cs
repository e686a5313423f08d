using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.ImageSharp.Reading;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using static OmegaK.ImageSharp.Tests.Files;

namespace OmegaK.ImageSharp.Tests;

public sealed class RefusalTests
{
    [Theory]
    [InlineData("\0\0\0\u0018ftypheic\0\0\0\0mif1heic", "HEIC")]
    [InlineData("\0\0\0\u0018ftypmif1\0\0\0\0mif1avif", "AVIF")]
    [InlineData("ÿ\n", "JPEG XL")]
    [InlineData("\0\0\0\fJXL \r\n\u0087\n", "JPEG XL")]
    [InlineData("%PDF-1.7", "PDF")]
    [InlineData("<?xml version='1.0'?>\n<svg>", "SVG")]
    [InlineData("II*\0\u0010\0\0\0CR\u0002\0", "camera raw")]
    [InlineData("FUJIFILMCCD-RAW", "camera raw")]
    public void A_format_that_is_not_read_is_named(string head, string name)
    {
        Assert.True(ImageFiles.IsImage(Bytes(head)));
        Assert.Contains(name, Refusal(Bytes(head)));
        Assert.Equal(name is not ("PDF" or "SVG"), Refusal(Bytes(head)).Contains("| omk encode - ", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("BMW is a maker of cars, not a picture", "not an image")]
    [InlineData("<html><svg>", "not an image")]
    [InlineData("\0\0\0\u0018ftypisom\0\0\0\0isommp41", "not an image")]
    public void Other_files_are_not_images(string head, string cause)
    {
        Assert.False(ImageFiles.IsImage(Bytes(head)));
        Assert.Contains(cause, Refusal(Bytes(head)));
    }

    [Theory]
    [MemberData(nameof(Specimens.Formats), MemberType = typeof(Specimens))]
    public void A_cut_file_is_refused_unless_only_its_end_marker_is_gone(string format)
    {
        byte[] file = Specimens.Of(format)[0];
        int marker = format switch { "JPEG" => 2, "GIF" => 1, _ => 0 };
        Assert.All(Enumerable.Range(0, file.Length - marker), length => Refusal(file[..length]));
    }

    [Theory]
    [InlineData("png")]
    [InlineData("jpg")]
    [InlineData("ppm")]
    [InlineData("bmp")]
    public void A_cut_file_is_refused_before_any_row_is_encoded(string extension)
    {
        byte[] file = Write(Pictures.Noise(new(64, 64)), ImageFiles.FormatOfExtension(extension).Value);
        Assert.Throws<OmkException>(() => ImageFiles.Open(new MemoryStream(file[..^100]), new()));
    }

    [Theory]
    [MemberData(nameof(Specimens.Formats), MemberType = typeof(Specimens))]
    public void The_pixel_limit_is_exact(string format)
    {
        byte[] file = Specimens.Of(format)[0];
        PictureInfo info = Read(file).Info;
        Assert.Equal(info.Width, Read(file, new() { MaxPixels = info.Width * info.Height }).Info.Width);
        Assert.Contains("limit", Refusal(file, new() { MaxPixels = info.Width * info.Height - 1 }));
    }

    [Fact]
    public void A_header_that_its_file_cannot_fill_takes_no_memory()
    {
        byte[] jpeg = PeerFiles.ProgressiveJpeg, gif = Specimens.Of("GIF")[0], tga = Specimens.Of("TGA")[0];
        byte[] bmp = Write(Pictures.Slope(), ImageFormat.Bmp), qoi = QoiFile();
        int frame = jpeg.AsSpan().IndexOf([(byte)0xFF, (byte)0xC2]), image = gif.AsSpan().IndexOf(Bytes(",\0\0\0\0"));
        jpeg[frame + 5] = jpeg[frame + 7] = gif[image + 6] = gif[image + 8] = tga[13] = tga[15] = qoi[6] = qoi[10] = 0x50;
        (bmp[19], bmp[23]) = (0x50, 0xB0);
        byte[] webp = PeerFiles.LossyWebP;
        int size = webp.AsSpan().IndexOf([(byte)0x9D, (byte)1, (byte)0x2A]) + 3;
        webp[size + 1] = webp[size + 3] = 0x3F;
        byte[][] liars =
        [
            jpeg, gif, tga, bmp, qoi, PngFile(Header(20000, 20000), Data(0)), Bytes("P6 20000 20000 255 abc"),
            TiffFile(20000, 20000, [1, 2, 3], (TiffTag.Compression, 8)), webp,
        ];
        foreach (byte[] file in liars)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Matches("cut short|too little data", Refusal(file));
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10 << 20);
        }
    }

    [Fact]
    public void Metadata_that_inflates_past_the_limit_is_refused() =>
        Assert.Contains(
            "limit", Refusal(PngFile(Header(1, 1), ("iCCP", [65, 0, 0, .. Deflate.Compress(new byte[17 << 20])]), Data(0, 0))));

    [Fact]
    public void Several_images_are_refused_unless_the_first_is_asked_for()
    {
        using var image = new Image<Rgb24>(2, 2, new Rgb24(255, 0, 0));
        image.Frames.CreateFrame(new Rgb24(0, 0, 255));
        using MemoryStream gif = new(), tiff = new();
        image.SaveAsGif(gif);
        image.SaveAsTiff(tiff);
        byte[][] files =
        [
            gif.ToArray(), tiff.ToArray(), Bytes("P5 1 1 255 ÿP5 1 1 255 \0"),
            PngFile(Header(1, 1), ("acTL", [0, 0, 0, 2, 0, 0, 0, 0]), Data(0, 255)),
        ];
        Assert.All([.. files, AnimatedWebP(frames: 2)], file => Assert.Contains("--first-frame", Refusal(file)));
        Assert.All(files, file => Assert.Equal(255, Read(file, new() { FirstFrame = true }).Values()[0]));
    }
}
