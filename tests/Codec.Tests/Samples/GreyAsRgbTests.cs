using System.Drawing;
using OmegaK.Codec.Container;

namespace OmegaK.Codec.Tests.Samples;

public sealed class GreyAsRgbTests
{
    private static readonly EncoderOptions Quick = new() { Effort = 2, Threads = 1, TileSide = 64 };

    [Theory]
    [InlineData(1, 8, "quality")]
    [InlineData(2, 8, "quality")]
    [InlineData(2, 16, "quality")]
    [InlineData(1, 8, "psnr")]
    [InlineData(1, 16, "rounded")]
    [InlineData(2, 8, "lossless")]
    public void It_decodes_as_the_grey_picture_does_and_costs_one_byte_more(int channels, int bitDepth, string target)
    {
        EncoderOptions options = Quick with
        {
            Target = target switch
            {
                "quality" => Target.Quality(50),
                "psnr" => Target.Psnr(38),
                "rounded" => Target.Psnr(70),
                _ => Target.Lossless,
            },
        };
        Picture grey = Pictures.Mixed(new(100, 70, channels, bitDepth));
        byte[] plain = Omk.Encode(grey, options), file = Omk.Encode(AsRgb(grey), options);

        // The byte is that of the features, which a file with ink has already.
        Assert.Equal(plain.Length + (Omk.Identify(new MemoryStream(plain)).FormatVersion == 1 ? 1 : 0), file.Length);
        Picture expected = AsRgb(Omk.Decode(plain));
        Pictures.AssertSame(expected, Omk.Decode(file));
        var crop = new Rectangle(55, 50, 20, 20);
        Pictures.AssertSame(Pictures.Cut(expected, crop), Omk.Decode(file, new() { Crop = crop }));
    }

    [Fact]
    public void Hidden_colour_counts_only_where_the_file_is_lossless()
    {
        Picture picture = AsRgb(Pictures.Text(new(64, 48, 2), shades: 2));
        (picture[5, 5, 0], picture[5, 5, 1], picture[5, 5, 3]) = (200, 10, 0);
        OmkFileInfo lossy = Omk.Identify(new MemoryStream(Omk.Encode(picture, Quick)));
        Assert.Equal((true, false), (lossy.IsGreyAsRgb, lossy.Lossless));
        foreach (Target exact in (Target[])[Target.Lossless, Target.Psnr(200)])
            Pictures.AssertSame(picture, Omk.Decode(Omk.Encode(picture, Quick with { Target = exact })));
    }

    [Fact]
    public void One_pixel_of_colour_in_the_last_row_is_found()
    {
        Picture picture = AsRgb(Pictures.Photo(new(70, 200, 1)));
        picture[69, 199, 2] ^= 1;
        Assert.Equal(Features.Dictionary2, Files.FeaturesOf(Omk.Encode(picture, Quick)));
    }

    [Fact]
    public void Features_that_do_not_suit_the_layout_are_refused()
    {
        foreach (Features feature in (Features[])[Features.Grey, Features.Curve, Features.Dictionary2])
        {
            var file = new MemoryStream();
            var writer = new CheckedWriter(file);
            byte[] curve = feature == Features.Curve ? [255, 1] : [];
            writer.Bytes([.. FileHeader.Signature, 2, 1, 1, 0, (byte)feature, .. curve, 0]);
            writer.Checksum(place: 0);
            Assert.Contains("do not suit", Assert.Throws<OmkException>(() => Omk.Decode(file.ToArray())).Message);
        }
    }

    private static Picture AsRgb(Picture grey) => Pictures.Paint(
        grey.Info with { Channels = grey.Info.Channels + 2 }, (x, y, c) => (double)grey[x, y, c / 3] / grey.Info.MaxSample);
}
