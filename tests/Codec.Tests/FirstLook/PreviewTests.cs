using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Tests.Jpeg;

namespace OmegaK.Codec.Tests.FirstLook;

public class PreviewTests
{
    private static readonly EncoderOptions Plain = new() { Effort = 1, Clusters = 0 };
    private static readonly EncoderOptions Progressive = Plain with { Progressive = true };
    private static readonly DecoderOptions Preview = new() { Preview = true };

    [Theory]
    [InlineData(1, 8)]
    [InlineData(2, 16)]
    [InlineData(3, 16)]
    [InlineData(4, 8)]
    public void A_preview_changes_no_pixel_and_looks_like_the_picture(int channels, int bitDepth)
    {
        Picture picture = Pictures.Paint(new(131, 70, channels, bitDepth), (x, y, c) => 0.3 + 0.1 * c + x / 400.0 - y / 500.0);
        byte[] plain = Omk.Encode(picture, Plain), file = Omk.Encode(picture, Progressive);
        Pictures.AssertSame(Omk.Decode(plain), Omk.Decode(file));

        Picture stored = Omk.Decode(file, Preview), shrunk = Omk.Decode(plain, Preview);
        Assert.Equal(new PictureInfo(17, 9, channels, bitDepth), stored.Info);
        Assert.Equal(stored.Info, shrunk.Info);
        for (int c = 0; c < channels; c++)
        {
            Assert.InRange(Math.Abs(shrunk[5, 3, c] - picture[44, 28, c]), 0, 0.02 * picture.Info.MaxSample);
            Assert.InRange(Math.Abs(stored[5, 3, c] - picture[44, 28, c]), 0, 0.06 * picture.Info.MaxSample);
        }
    }

    [Fact]
    public void Shrinking_takes_the_mean_of_what_can_be_seen()
    {
        byte[] greyAndAlpha = [10, 255, 99, 0, 40, 255, 99, 0, 99, 0, 99, 0, 99, 0, 99, 0, 7, 100];
        byte[] file = Omk.Encode(new Picture(new(9, 1, 2), greyAndAlpha), new() { Target = Target.Lossless });
        Assert.Equal([25, 64, 7, 100], Omk.Decode(file, Preview).Samples.ToArray());
    }

    [Theory]
    [InlineData(20)]
    [InlineData(90)]
    public void A_preview_adds_at_most_a_twentieth_and_needs_no_feature(double quality)
    {
        Picture picture = Pictures.Photo(new(512, 384));
        byte[] plain = Omk.Encode(picture, Plain with { Target = Target.Quality(quality) });
        using var file = new MemoryStream();
        EncodeResult result =
            Omk.Encode(picture.OpenReader(), new Pipe(file), Progressive with { Target = Target.Quality(quality) });
        Assert.InRange(result.Bytes, plain.Length + 1, plain.Length + Math.Max(0.05 * plain.Length, 128));

        OmkFileInfo info = Omk.Identify(new MemoryStream(file.ToArray()), verify: true);
        Assert.Equal((new Size(64, 48), file.Length), (info.PreviewSize.Value, result.Bytes));
        Assert.Equal(Files.FeaturesOf(plain), Files.FeaturesOf(file.ToArray()));
        Assert.Equal(file.Length - plain.Length, info.Bytes["preview"]);
        Assert.Null(Omk.Identify(new MemoryStream(plain)).PreviewSize);
    }

    [Fact]
    public void A_size_includes_the_preview()
    {
        Picture picture = Pictures.Photo(new(256, 192));
        Assert.InRange(Omk.Encode(picture, Progressive with { Target = Target.Size(4000) }).Length, 3800, 4000);
        Assert.Throws<OmkException>(() => Omk.Encode(picture, Progressive with { Target = Target.Size(100) }));
    }

    [Fact]
    public void A_preview_needs_only_the_header_and_has_only_the_colour()
    {
        var metadata = new PictureMetadata { Gamma = new byte[] { 0, 1, 0x86, 0xA0 }, Xmp = "<x/>"u8.ToArray() };
        Picture picture = Pictures.Photo(new(100, 60) { Metadata = metadata });
        byte[] file = Omk.Encode(picture, Progressive with { Target = Target.Lossless });
        long header = new ContainerReader(new MemoryStream(file)).Position;
        Picture preview = Omk.Decode(new Pipe(file[..(int)header]), Preview with { MaxPixels = 13 * 8 });
        Assert.Equal(metadata.Gamma.ToArray(), preview.Info.Metadata.Gamma.ToArray());
        Assert.True(preview.Info.Metadata.Xmp.IsEmpty);
        Assert.Throws<ArgumentException>(() => Omk.Decode(file, Preview with { Crop = new(0, 0, 1, 1) }));
    }

    [Fact]
    public void A_repacked_JPEG_has_an_upright_preview_and_still_comes_back()
    {
        byte[] jpeg = new MadeJpeg { Width = 64, Height = 40, Segments = MadeJpeg.Exif(6) }.ToBytes();
        byte[] file = Repacks.Repack(jpeg, Repacks.SmallBands with { Progressive = true });
        Assert.Equal(jpeg, Repacks.Restore(file));
        Assert.Equal(new PictureInfo(5, 8), Omk.Decode(file, Preview).Info);
        OmkFileInfo info = Repacks.Identify(file, verify: true);
        Assert.Equal(file.Length - Repacks.Repack(jpeg).Length, info.Bytes["preview"]);
        Assert.Equal(file.Length, info.Bytes.Values.Sum());
    }

    [Fact]
    public void A_preview_of_another_size_is_refused_but_does_not_spoil_the_picture()
    {
        byte[] plain = Omk.Encode(Pictures.Photo(new(64, 64)), Plain);
        var container = new ContainerReader(new MemoryStream(plain));
        using var file = new MemoryStream();
        PreviewSection.Add(container.Header, plain).Write(new(file));
        file.Write(plain.AsSpan((int)container.Position));
        Assert.Contains("preview", Assert.Throws<OmkException>(() => Omk.Decode(file.ToArray(), Preview)).Message);
        Pictures.AssertSame(Omk.Decode(plain), Omk.Decode(file.ToArray()));
    }
}
