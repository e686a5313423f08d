using System.Buffers.Binary;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using static OmegaK.ImageSharp.Tests.Files;

namespace OmegaK.ImageSharp.Tests;

/// <summary>JPEG files as phones and cameras write them, put together and taken apart without the code under test.</summary>
internal static class Phones
{
    public const string XmpStart = "http://ns.adobe.com/xap/1.0/\0";

    public static byte[] Video => [0, 0, 0, 16, .. "ftypmp42"u8, 0, 0, 0, 0, .. Pictures.Noise(new(40, 10)).Samples.Span];

    /// <summary>A gain map whose segment of zeros goes when it is coded again, so that its length is sure to change.</summary>
    public static byte[] Map { get; } = WithSegment(
        WithSegment(Write(Pictures.Draw(new(9, 6, 1), (x, y, _) => 20 * x + 5 * y), ImageFormat.Jpeg), 0xE4, new byte[50]),
        0xE1,
        XmpSegment("hdrgm:GainMapMax='2'"));

    public static byte[] Plain => Write(Pictures.Slope(), ImageFormat.Jpeg);

    public static byte[] WithSegment(byte[] jpeg, int marker, byte[] body) =>
        [0xFF, 0xD8, 0xFF, (byte)marker, (byte)((body.Length + 2) >> 8), (byte)(body.Length + 2), .. body, .. jpeg[2..]];

    public static byte[] WithExif(byte[] jpeg, byte[] exif) => WithSegment(jpeg, 0xE1, [.. Exif.Prefix, .. exif]);

    public static string Packet(string attributes, string content = "") =>
        "<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>"
        + $"<rdf:Description xmlns:hdrgm='http://ns.adobe.com/hdr-gain-map/1.0/' {attributes}>{content}</rdf:Description>"
        + "</rdf:RDF></x:xmpmeta>";

    public static byte[] XmpSegment(string attributes, string content = "") => Bytes(XmpStart + Packet(attributes, content));

    /// <summary>The slope, then a gain map that MPF and XMP announce, four bytes of padding, and a video.</summary>
    /// <param name="drift">By how much the index is wrong, as after an edit.</param>
    public static byte[] MotionPhoto(int orientation = 1, bool bigEndian = false, int drift = 0)
    {
        static string Item(string fields) => $"<rdf:li rdf:parseType='Resource'><Container:Item {fields}/></rdf:li>";
        byte[] xmp = XmpSegment(
            $"hdrgm:Version='1.0' GCamera:MicroVideoOffset='{Video.Length}' xmp:Rating='4'",
            "<Container:Directory><rdf:Seq>" + Item("Item:Mime='image/jpeg' Item:Semantic='Primary' Item:Length='0'")
            + Item($"Item:Mime='image/jpeg' Item:Semantic='GainMap' Item:Length='{Map.Length}' Item:Padding='4'")
            + Item($"Item:Mime='video/mp4' Item:Semantic='MotionPhoto' Item:Length='{Video.Length}'")
            + "</rdf:Seq></Container:Directory>");
        byte[] main = WithExif(WithSegment(Plain, 0xE1, xmp), ExifOf(orientation));
        byte[] Indexed(int length) => WithSegment(main, 0xE2, Index(bigEndian, (0, length), (length - 10 + drift, Map.Length)));
        return [.. Indexed(Indexed(0).Length), .. Map, 0, 0, 0, 0, .. Video];
    }

    public static byte[] Index(bool bigEndian, params (int Offset, int Size)[] pictures)
    {
        byte[] entries = [.. pictures.SelectMany(picture => new[] { 0, picture.Size, picture.Offset, 0 })
            .SelectMany(field => BitConverter.GetBytes(bigEndian ? BinaryPrimitives.ReverseEndianness(field) : field))];
        List<TiffField> fields =
            [TiffField.Of(TiffTag.MpCount, TiffType.Long, pictures.Length), new(TiffTag.MpEntries, TiffType.Undefined, entries)];
        return [.. "MPF\0"u8, .. TiffField.ToFile(fields, bigEndian)];
    }

    /// <summary>The pictures that a file's index leads to.</summary>
    public static byte[][] Indexed(byte[] jpeg)
    {
        int start = jpeg.AsSpan().IndexOf("MPF\0"u8) + 4;
        var index = TiffDirectory.ReadFirst(new ByteSource(jpeg[start..], "MPF"));
        int Field(byte[] entry, int at) =>
            BitConverter.ToInt32(index.BigEndian ? [.. Enumerable.Reverse(entry[at..(at + 4)])] : entry[at..]);
        byte[][] pictures = [.. index.Bytes(TiffTag.MpEntries).Chunk(16)
            .Select(entry => jpeg.AsSpan(Field(entry, 8) == 0 ? 0 : start + Field(entry, 8), Field(entry, 4)).ToArray())];
        Assert.Equal(index.Number(TiffTag.MpCount, 0), pictures.Length);
        Assert.All(pictures, picture => Assert.True(picture is [0xFF, 0xD8, .., 0xFF, 0xD9]));
        return pictures;
    }

    /// <summary>EXIF whose second directory leads to a thumbnail, which ends it.</summary>
    public static byte[] ExifWithThumbnail(List<TiffField> fields, byte[] thumbnail)
    {
        byte[] first = TiffField.ToFile(fields);
        BinaryPrimitives.WriteInt32LittleEndian(first.AsSpan(10 + 12 * fields.Count), first.Length);
        int[] entries = [513 | 4 << 16, 1, first.Length + 30, 514 | 4 << 16, 1, thumbnail.Length, 0];
        return [.. first, 2, 0, .. entries.SelectMany(BitConverter.GetBytes), .. thumbnail];
    }
}
