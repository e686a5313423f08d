using System.IO.Compression;
using System.Text.RegularExpressions;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using static OmegaK.ImageSharp.Tests.Files;
using static OmegaK.ImageSharp.Tests.Phones;

namespace OmegaK.ImageSharp.Tests;

public sealed class AttachmentTests
{
    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(true, 77)]
    public void A_gain_map_and_a_video_go_back_into_a_JPEG_with_a_true_index(bool bigEndian, int drift)
    {
        var trip = new Trip(MotionPhoto(1, bigEndian, drift), ImageFormat.Jpeg);
        byte[][] pictures = Indexed(trip.Output);
        Assert.Equal([.. pictures[0], .. Map, 0, 0, 0, 0, .. Video], trip.Output);
        Assert.Equal(Map, pictures[1]);
        Assert.Equal(["gainMap", "padding", "video"], Omk.Identify(new MemoryStream(trip.Packed)).Bytes.Keys.TakeLast(3));
        Assert.Empty(trip.Dropped);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(7)]
    public void A_gain_map_is_turned_as_the_picture_was_and_its_lengths_follow(int orientation)
    {
        var trip = new Trip(MotionPhoto(orientation), ImageFormat.Jpeg);
        byte[] map = Indexed(trip.Output)[1];
        Pictures.AssertSame(Read(WithExif(Map, ExifOf(orientation))), Read(map), tolerance: 3);
        Assert.Contains("GainMapMax='2'", System.Text.Encoding.Latin1.GetString(map));
        Assert.NotEqual(Map.Length, map.Length);
        Assert.Equal(
            ["0", $"{map.Length}", $"{Video.Length}"],
            Regex.Matches(trip.Text, @"Item:Length='(\d+)'").Select(match => match.Groups[1].Value));
        Assert.Equal([0, 0, 0, 0, .. Video], trip.Output[^(Video.Length + 4)..]);
        Assert.Empty(trip.Warnings);
    }

    [Fact]
    public void A_second_picture_with_its_own_tag_is_turned_once_and_a_video_before_it_keeps_a_true_offset()
    {
        byte[] second = WithExif(Map, ExifOf(6)), video = Video;
        byte[] xmp = XmpSegment($"GCamera:MicroVideoOffset='{video.Length + second.Length}'");
        byte[] main = WithExif(WithSegment(Plain, 0xE1, xmp), ExifOf(6));
        byte[] Start(int length) =>
            WithSegment(main, 0xE2, Index(false, (0, length), (length - 10 + video.Length, second.Length)));
        var trip = new Trip([.. Start(Start(0).Length), .. video, .. second], ImageFormat.Jpeg);
        byte[] turned = Indexed(trip.Output)[1];
        Pictures.AssertSame(Read(second), Read(turned), tolerance: 3);
        Assert.Contains($"MicroVideoOffset='{video.Length + turned.Length}'", trip.Text);
    }

    [Fact]
    public void The_main_pictures_length_in_XMP_is_mended()
    {
        byte[] xmp =
            XmpSegment("", "<Container:Directory><rdf:li Item:Mime='image/jpeg' Item:Length='1'/></Container:Directory>");
        var trip = new Trip([.. WithSegment(Plain, 0xE1, xmp), .. Video], ImageFormat.Jpeg);
        Assert.Contains($"Item:Length='{trip.Output.Length - Video.Length}'", trip.Text);
    }

    [Fact]
    public void An_index_loses_the_pictures_that_the_file_does_not_have()
    {
        byte[] file = WithSegment(Plain, 0xE2, Index(true, (0, 500), (5000, 100)));
        var trip = new Trip(file, ImageFormat.Jpeg);
        Assert.Equal([trip.Output], Indexed(trip.Output));
    }

    [Fact]
    public void A_picture_that_cannot_be_turned_is_kept_with_a_warning()
    {
        byte[] broken = [0xFF, 0xD8, 0xFF, 0xD9];
        var trip = new Trip([.. WithExif(Plain, ExifOf(6)), .. broken], ImageFormat.Jpeg);
        Assert.Equal(broken, trip.Output[^4..]);
        Assert.Contains("could not be turned", trip.Warnings);
    }

    [Fact]
    public void A_depth_map_inside_XMP_is_turned()
    {
        Picture depth = Pictures.Stripes();
        string data = Convert.ToBase64String(Write(depth, ImageFormat.Png));
        byte[] xmp = XmpSegment($"GDepth:Data='{data}' GDepth:ImageWidth='19' GDepth:ImageHeight='13'");
        string text = new Trip(WithExif(WithSegment(Plain, 0xE1, xmp), ExifOf(8)), ImageFormat.Jpeg).Text;
        Pictures.AssertSame(
            Read(Write(depth.With(new() { Exif = ExifOf(8) }), ImageFormat.Png)),
            Read(Convert.FromBase64String(Regex.Match(text, "Data='(.*?)'").Groups[1].Value)));
        Assert.Contains("ImageWidth='13' GDepth:ImageHeight='19'", text);
    }

    [Theory]
    [InlineData("png")]
    [InlineData("tif")]
    [InlineData("webp")]
    public void Other_formats_warn_and_announce_nothing(string extension)
    {
        var trip = new Trip(MotionPhoto(), ImageFiles.FormatOfExtension(extension).Value);
        Assert.Equal("gainMap video", trip.Dropped);
        Assert.Contains("the gain map and the video", trip.Warnings);
        Assert.DoesNotMatch("hdrgm|Container|MicroVideo|MPF", trip.Text);
        Assert.Contains("<rdf:Description xmp:Rating='4'></rdf:Description>", trip.Text);
    }

    [Theory]
    [InlineData("JPEG")]
    [InlineData("PNG")]
    [InlineData("WebP")]
    [InlineData("GIF")]
    public void A_makers_trailer_is_kept_after_any_format_but_padding_is_not(string format)
    {
        byte[] file = Specimens.Of(format)[0], trailer = Bytes("\0\0Image_UTC_Data1700SEFH\0\0SEFT");
        Assert.Equal(trailer, new Trip([.. file, .. trailer], ImageFormat.Jpeg).Output[^trailer.Length..]);
        Assert.Equal(new Trip(file, ImageFormat.Jpeg).Packed, new Trip([.. file, 0, 0, 10], ImageFormat.Jpeg).Packed);
    }

    [Fact]
    public void A_repacked_JPEG_gives_its_attachments_to_a_new_encoding_however_it_is_read()
    {
        byte[] jpeg = MotionPhoto(6);
        using var packed = new MemoryStream();
        Assert.False(Omk.RepackJpeg(new MemoryStream(jpeg), packed, new() { Effort = 1 }).Jpeg.StoredAsBytes);
        byte[] file = packed.ToArray(), expected = new Trip(jpeg, ImageFormat.Jpeg).Packed;
        var lossless = new EncoderOptions { Target = Target.Lossless, Effort = 1 };
        Assert.Equal(expected, Omk.Encode(Omk.Decode(file), lossless));

        // An inflater cannot seek.
        Stream pipe = new ZLibStream(new MemoryStream(Reading.Deflate.Compress(file)), CompressionMode.Decompress);
        Assert.All([new MemoryStream(file), pipe], stream =>
        {
            using var again = new MemoryStream();
            Omk.Encode(Omk.OpenRead(stream), again, lossless);
            Assert.Equal(expected, again.ToArray());
        });
    }

    [Fact]
    public void Stripping_drops_all_of_it_with_no_warning()
    {
        var trip = new Trip(WithSegment(MotionPhoto(), 0xFE, Bytes("Scan 12")), ImageFormat.Jpeg, strip: true);
        Assert.Equal(("comment exif gainMap video xmp", ""), (trip.Dropped, trip.Warnings));
        Assert.Equal(["header", "tiles"], Omk.Identify(new MemoryStream(trip.Packed)).Bytes.Keys);
    }

    [Fact]
    public void A_crop_leaves_no_trace_of_the_rest()
    {
        byte[] thumbnail = Write(Pictures.Stripes(), ImageFormat.Jpeg), middle = thumbnail[^40..^8];
        byte[] exif = ExifWithThumbnail(
            [
                new(TiffTag.Make, TiffType.Text, Bytes("Example\0")),
                new(TiffTag.ExifDirectory, TiffType.Long, default,
                [
                    TiffField.Of(TiffTag.ExifWidth, TiffType.Short, 19), TiffField.Of(TiffTag.ExifHeight, TiffType.Short, 13),
                    new(TiffTag.MakerNote, TiffType.Undefined, middle),
                ]),
            ],
            thumbnail);
        byte[] xmp = XmpSegment(
            "exif:PixelXDimension='19'",
            "<xmp:Thumbnails><xmpGImg:image>SECRET</xmpGImg:image></xmp:Thumbnails><mwg-rs:Regions>SECRET</mwg-rs:Regions>");
        byte[] records = [0x1C, 2, 120, 0, 7, .. "harbour"u8, 0x1C, 2, 202, 0x80, 2, 0, 6, .. "SECRET"u8];
        byte[] resources = [.. PhotoshopResources.Wrap(records).Span, .. "8BIM"u8, 4, 12, 0, 0, 0, 0, 0, 6, .. "SECRET"u8];
        byte[] file = WithSegment(WithSegment(WithExif(Plain, exif), 0xE1, xmp), 0xED, [.. "Photoshop 3.0\0"u8, .. resources]);
        file = WithSegment(WithSegment(file, 0xE5, Bytes("SECRET")), 0xFE, Bytes("Scan 12"));

        var trip = new Trip([.. file, .. thumbnail, .. Video], ImageFormat.Jpeg, crop: new(1, 1, 5, 7));
        Assert.Equal("APP5 makerNote regions secondPicture thumbnail video", trip.Dropped);
        Assert.False(trip.Has(middle) || trip.Has("SECRET"u8) || trip.Has("ftyp"u8));
        Assert.All(["Example", "harbour", "Scan 12", "PixelXDimension='5'"], kept => Assert.Contains(kept, trip.Text));
        TiffDirectory sizes = Exif.Read(trip.Metadata.Exif, root => root.Child(TiffTag.ExifDirectory));
        Assert.Equal((5, 7), (sizes.Number(TiffTag.ExifWidth, 0), sizes.Number(TiffTag.ExifHeight, 0)));
        Assert.Empty(new Trip(file, ImageFormat.Jpeg, crop: new(0, 0, 19, 13)).Dropped);
    }
}
