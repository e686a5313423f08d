using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using static OmegaK.ImageSharp.Tests.Files;

namespace OmegaK.ImageSharp.Tests;

public sealed class OrientationTests
{
    [Theory]
    [InlineData(1, 3, new[] { 1, 2, 3, 4, 5, 6 })]
    [InlineData(2, 3, new[] { 3, 2, 1, 6, 5, 4 })]
    [InlineData(3, 3, new[] { 6, 5, 4, 3, 2, 1 })]
    [InlineData(4, 3, new[] { 4, 5, 6, 1, 2, 3 })]
    [InlineData(5, 2, new[] { 1, 4, 2, 5, 3, 6 })]
    [InlineData(6, 2, new[] { 4, 1, 5, 2, 6, 3 })]
    [InlineData(7, 2, new[] { 6, 3, 5, 2, 4, 1 })]
    [InlineData(8, 2, new[] { 3, 6, 2, 5, 1, 4 })]
    [InlineData(9, 3, new[] { 1, 2, 3, 4, 5, 6 })]
    public void The_pixels_are_turned_and_the_tag_is_reset(int tag, int width, int[] samples)
    {
        Picture upright = Upright(new() { Exif = ExifOf(tag) });
        Assert.Equal(width, upright.Info.Width);
        Assert.Equal(samples, upright.Values());
        Assert.Equal(1, Exif.FindOrientation(upright.Info.Metadata.Exif));
        Assert.Equal(
            width,
            Exif.Read(upright.Info.Metadata.Exif, root => root.Child(TiffTag.ExifDirectory).Number(TiffTag.ExifWidth, 0)));
    }

    [Theory]
    [InlineData("<a tiff:Orientation=\"{0}\"/>")]
    [InlineData("<tiff:Orientation>{0}</tiff:Orientation>5")]
    public void XMP_counts_only_where_EXIF_is_silent(string form)
    {
        Picture alone = Upright(new() { Xmp = Bytes(form.Replace("{0}", "3")) });
        Picture both = Upright(new() { Xmp = Bytes(form.Replace("{0}", "3")), Exif = ExifOf(2) });
        Assert.Equal((6, 3), (alone.Values()[0], both.Values()[0]));
        Assert.All([alone, both], picture => Assert.Equal(Bytes(form.Replace("{0}", "1")), picture.Info.Metadata.Xmp.ToArray()));
    }

    [Theory]
    [InlineData("", "<xmpMM:Pantry><rdf:Bag><rdf:li tiff:Orientation='3'/></rdf:Bag></xmpMM:Pantry>", 1)]
    [InlineData("", "<a:b><rdf:Description><tiff:Orientation>3</tiff:Orientation></rdf:Description></a:b>", 1)]
    [InlineData("", "<a:b tiff:Orientation='2'/><!-- <tiff:Orientation>2< --><tiff:Orientation> 3 </tiff:Orientation>", 6)]
    [InlineData("a:b='tiff:Orientation=3 >'", "<a:c><![CDATA[<tiff:Orientation>3</tiff:Orientation>]]></a:c>", 1)]
    [InlineData("t:Orientation = '3' xmlns:t='http://ns.adobe.com/tiff/1.0/'", "", 6)]
    public void In_XMP_only_the_pictures_own_property_counts(string attributes, string content, int first)
    {
        string packet = Phones.Packet(attributes, content);
        Picture upright = Upright(new() { Xmp = Bytes(packet) });
        Assert.Equal(first, upright.Values()[0]);
        string reset = packet.Replace("> 3 <", ">1<").Replace("= '3'", "= '1'");
        Assert.Equal(Bytes(reset), upright.Info.Metadata.Xmp.ToArray());
    }

    [Theory]
    [InlineData(1, "0.2 0.3 0.2 0.4 300 200", "0.1, 0.1, 0.2, 0.4")]
    [InlineData(2, "0.8 0.3 0.2 0.4 300 200", "0.7, 0.1, 0.2, 0.4")]
    [InlineData(3, "0.8 0.7 0.2 0.4 300 200", "0.7, 0.5, 0.2, 0.4")]
    [InlineData(4, "0.2 0.7 0.2 0.4 300 200", "0.1, 0.5, 0.2, 0.4")]
    [InlineData(5, "0.3 0.2 0.4 0.2 200 300", "0.1, 0.1, 0.4, 0.2")]
    [InlineData(6, "0.7 0.2 0.4 0.2 200 300", "0.5, 0.1, 0.4, 0.2")]
    [InlineData(7, "0.7 0.8 0.4 0.2 200 300", "0.5, 0.7, 0.4, 0.2")]
    [InlineData(8, "0.3 0.8 0.4 0.2 200 300", "0.1, 0.7, 0.4, 0.2")]
    public void Faces_are_turned_with_the_picture(int tag, string area, string rectangle)
    {
        static byte[] Packet(string[] n, string rectangle) => Bytes(Phones.Packet("", $"""
            <a:Page stDim:w="5" stDim:h="7"/>
            <mwg-rs:Regions><mwg-rs:AppliedToDimensions stDim:w="{n[4]}" stDim:h="{n[5]}"/><mwg-rs:RegionList><rdf:Bag>
            <rdf:li><mwg-rs:Area stArea:h="{n[3]}" stArea:w="{n[2]}" stArea:x="{n[0]}" stArea:y="{n[1]}"/></rdf:li>
            <rdf:li><mwg-rs:Area><stArea:y>{n[1]}</stArea:y><stArea:x>{n[0]}</stArea:x></mwg-rs:Area></rdf:li>
            <rdf:li><mwg-rs:Area stArea:x="1e30" stArea:y="left" stArea:w="0.5"/></rdf:li>
            </rdf:Bag></mwg-rs:RegionList></mwg-rs:Regions>
            <MP:RegionInfo><rdf:Bag><rdf:li MPReg:Rectangle="{rectangle}"/><rdf:li MPReg:Rectangle=""/></rdf:Bag></MP:RegionInfo>
            """));
        byte[] stored = Packet("0.2 0.3 0.2 0.4 300 200".Split(), "0.1, 0.1, 0.2, 0.4");
        Picture upright = Upright(new() { Exif = ExifOf(tag), Xmp = stored });
        Assert.Equal(Packet(area.Split(), rectangle), upright.Info.Metadata.Xmp.ToArray());
    }

    [Fact]
    public void An_upright_TIFF_tag_outranks_stale_XMP()
    {
        PictureMetadata metadata = new()
        {
            Exif = TiffField.ToFile([TiffField.Of(TiffTag.Orientation, TiffType.Short, 1)]),
            Xmp = Bytes(Phones.Packet("tiff:Orientation='6'")),
        };
        Pictures.AssertSame(Pictures.Slope(), Read(Write(Pictures.Slope().With(metadata), ImageFormat.Tiff)));
    }

    [Fact]
    public void A_thumbnail_is_turned_with_the_picture_or_else_cleared_and_reported()
    {
        static byte[] Photo(byte[] thumbnail) => Phones.WithExif(
            Phones.Plain, Phones.ExifWithThumbnail([TiffField.Of(TiffTag.Orientation, TiffType.Short, 6)], thumbnail));
        var trip = new Trip(Photo(Phones.Plain), ImageFormat.Png);
        ReadOnlyMemory<byte> exif = trip.Metadata.Exif;
        TiffDirectory next = Exif.Read(exif, root => root.Next());
        byte[] turned =
            exif.Slice((int)next.Number(TiffTag.ThumbnailOffset, 0), (int)next.Number(TiffTag.ThumbnailLength, 0)).ToArray();
        Pictures.AssertSame(Read(trip.Output), Read(turned), tolerance: 16);
        Assert.Empty(trip.Dropped);

        var broken = new Trip(Photo([0xFF, 0xD8, .. "SECRET"u8]), ImageFormat.Png);
        Assert.Equal(("thumbnail", false), (broken.Dropped, broken.Has("SECRET"u8)));
    }

    [Fact]
    public void Big_endian_EXIF_changes_in_its_one_byte()
    {
        static byte[] Tagged(byte tag) => [.. "MM\0*"u8, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, tag, 0, 0, 0, 0, 0, 0];
        Picture upright = Upright(new() { Exif = Tagged(3) });
        Assert.Equal(6, upright.Values()[0]);
        Assert.Equal(Tagged(1), upright.Info.Metadata.Exif.ToArray());
    }

    [Fact]
    public void A_quarter_turn_swaps_the_resolution_in_EXIF_too()
    {
        byte[] exif = TiffField.ToFile(
        [
            TiffField.Of(TiffTag.Orientation, TiffType.Short, 6),
            TiffField.Of(TiffTag.XResolution, TiffType.Rational, 300, 1),
            TiffField.Of(TiffTag.YResolution, TiffType.Rational, 1500, 10),
        ]);
        PictureMetadata upright = Upright(FullMetadata() with { Exif = exif }).Info.Metadata;
        Assert.Equal((150, 300), Resolution.Of(upright).Value.PerInch());
        Assert.Equal(upright.Resolution.ToArray(), Exif.FindResolution(upright.Exif).ToArray());
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(3, false)]
    [InlineData(6, false)]
    public void A_second_directory_with_nothing_to_turn_stays_only_if_the_pixels_are_not_turned(byte tag, bool stays)
    {
        byte[] exif = [.. "MM\0*"u8, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, tag, 0, 0, 0, 0, 0, 26, .. new byte[6]];
        Assert.Equal(stays, Exif.Read(Upright(new() { Exif = exif }).Info.Metadata.Exif, root => root.Next()) is not null);
    }

    private static Picture Upright(PictureMetadata metadata) =>
        Read(Write(Pictures.Draw(new(3, 2, 1, 16), (x, y, _) => 1 + x + 3 * y).With(metadata), ImageFormat.Png));
}
