using System.Buffers.Binary;
using System.Text;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Png;
using static OmegaK.ImageSharp.Tests.Files;
using static OmegaK.ImageSharp.Tests.Phones;

namespace OmegaK.ImageSharp.Tests;

/// <summary>Whatever a file holds beside its pixels is kept, or named as lost.</summary>
public sealed class MetadataTests
{
    private static readonly byte[] Caption = [0x1C, 2, 120, 0, 9, .. "A harbour"u8];
    private static readonly int[] AdobeRgb = [31270, 32900, 64000, 33000, 21000, 71000, 15000, 6000];

    [Fact]
    public void PNG_text_and_safe_chunks_come_back_on_their_own_side_of_the_pixels()
    {
        (string Name, byte[] Body)[] before =
        [
            ("mDCV", new byte[24]), ("cLLI", [0, 0, 1, 0, 0, 0, 0, 9]), ("tEXt", Bytes("Copyright\0CC0")),
            ("tEXt", Bytes("Comment\0hello")), ("iTXt", [.. Bytes("parameters\0\u0001\0pl\0\0"), .. Compress("seed 7")]),
            ("prVt", [1, 2, 3]), ("tIME", [7, 208, 1, 1, 0, 0, 0]),
        ];
        (string Name, byte[] Body)[] after = [("zTXt", [.. Bytes("Title\0\0"), .. Compress("late")]), ("prVt", [4])];
        var trip = new Trip(PngFile([Header(1, 1), .. before, ("prVT", [5]), Data(0, 7), .. after]), ImageFormat.Png);
        Assert.Equal(
            PngFile([Header(1, 1), .. before])[..^12], trip.Output[..(trip.Text.IndexOf("IDAT", StringComparison.Ordinal) - 4)]);
        Assert.EndsWith(Encoding.Latin1.GetString(PngFile(after)[8..]), trip.Text, StringComparison.Ordinal);
        Assert.Equal("prVT", trip.Dropped);
        Assert.Equal(1, Omk.Identify(new MemoryStream(trip.Packed)).FormatVersion);
        Assert.Equal("clli mdcv prVt tIME text", new Trip(trip.Output, ImageFormat.Jpeg).Dropped);
        Assert.Equal("comment prVt tIME text", new Trip(trip.Output, ImageFormat.Png, strip: true).Dropped);
    }

    [Fact]
    public void A_background_and_significant_bits_follow_the_palette_out()
    {
        var trip = new Trip(
            PngFile(
                Header(1, 1, 8, PngColour.Indexed), ("sBIT", [5, 6, 5]), ("PLTE", [1, 2, 3, 4, 5, 6]), ("tRNS", [9]),
                ("bKGD", [1]),
                Data(0, 0)),
            ImageFormat.Png);
        Assert.True(trip.Has([6, .. "bKGD"u8, 0, 4, 0, 5, 0, 6]) && trip.Has([4, .. "sBIT"u8, 5, 6, 5, 8]));
    }

    [Theory]
    [InlineData("iCCP", "name\0\0", "iCCP")]
    [InlineData("zTXt", "Title\0\0", "text")]
    [InlineData("iTXt", "Title\0\u0001\0\0\0", "text")]
    [InlineData("iTXt", "XML:com.adobe.xmp\0\u0001\0\0\0", "xmp")]
    public void A_stream_that_is_cut_short_is_dropped_whole(string chunk, string start, string dropped)
    {
        byte[] stream = Reading.Deflate.Compress([.. Profile("GRAY"), .. Pictures.Noise(new(10, 1)).Samples.Span]);
        for (int length = 0; length <= stream.Length; length++)
        {
            var trip = new Trip(
                PngFile(Header(1, 1), (chunk, [.. Bytes(start), .. stream[..length]]), Data(0, 7)), ImageFormat.Png);
            Assert.Equal(length < stream.Length ? (dropped, false) : ("", true), (trip.Dropped, trip.Text.Contains(chunk)));
        }
    }

    [Theory]
    [InlineData("jpg", "")]
    [InlineData("png", "APP5")]
    [InlineData("tif", "APP5 comment")]
    [InlineData("webp", "APP5 comment iptc")]
    public void IPTC_comments_and_segments_go_where_they_have_a_place(string extension, string dropped)
    {
        byte[] file = WithSegment(Plain, 0xED, [.. "Photoshop 3.0\0"u8, .. PhotoshopResources.Wrap(Caption).Span]);
        file = WithSegment(WithSegment(file, 0xFE, [.. "łódź"u8]), 0xE5, Bytes("RMETA"));
        var trip = new Trip(file, ImageFiles.FormatOfExtension(extension).Value);
        Assert.Equal(dropped, trip.Dropped);
        var back = new Trip(trip.Output, ImageFormat.Jpeg);
        Assert.Equal(
            (!dropped.Contains("iptc"), !dropped.Contains("comment"), !dropped.Contains("APP5")),
            (back.Has(Caption), back.Has([0xFE, 0, 9, .. "łódź"u8]), back.Has("RMETA"u8)));
    }

    [Fact]
    public void Extended_XMP_is_joined_and_cut_again_and_half_of_it_is_not_kept()
    {
        string digest = new('A', 32);
        byte[] whole = Bytes(Packet($"a='{new string('x', 100_000)}'"));
        byte[] Part(Range range) =>
        [
            .. Bytes($"http://ns.adobe.com/xmp/extension/\0{digest}"),
            .. Enumerable.Reverse(BitConverter.GetBytes((long)whole.Length << 32 | (uint)range.Start.Value)), .. whole[range],
        ];
        byte[] half =
            WithSegment(WithSegment(Plain, 0xE1, Part(..60_000)), 0xE1, XmpSegment($"xmpNote:HasExtendedXMP='{digest}'"));
        byte[] file = WithSegment(half, 0xE1, Part(60_000..));
        Assert.Equal(whole, Assert.Single(new Trip(file, ImageFormat.Jpeg).Metadata.Extras).Body.ToArray());
        Assert.Equal("extendedXmp", new Trip(half, ImageFormat.Jpeg).Dropped);
        var png = new Trip(file, ImageFormat.Png);
        Assert.Equal(("extendedXmp", false), (png.Dropped, png.Text.Contains(digest)));
    }

    [Fact]
    public void A_WebP_files_own_chunks_come_back()
    {
        using var file = new MemoryStream();
        WebP.Riff.Write(file, ("VP8L", Write(Pictures.Slope(), ImageFormat.WebP).AsMemory(20)), ("PSAI", Bytes("odd")));
        Assert.EndsWith("PSAI\u0003\0\0\0odd\0", new Trip(file.ToArray(), ImageFormat.WebP).Text, StringComparison.Ordinal);
        Assert.Equal("PSAI", new Trip(file.ToArray(), ImageFormat.Png).Dropped);
    }

    [Fact]
    public void The_comments_of_GIF_TGA_and_PNM_are_kept() => Assert.All(
        new byte[][]
        {
            [.. Specimens.Of("GIF")[0][..^1], 0x21, 0xFE, 5, .. "hello"u8, 0, 0x3B],
            [5, 0, 3, .. new byte[9], 1, 0, 1, 0, 8, 0, .. "hello"u8, 7],
            Bytes("P5\n# hello\n1 1 255 #"),
        },
        file => Assert.Contains("\rtEXtComment\0hello", new Trip(file, ImageFormat.Png).Text, StringComparison.Ordinal));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void All_of_EXIF_goes_into_TIFF_and_back_with_the_makers_note_in_place(bool bigEndian)
    {
        const int NotePosition = 700;
        const TiffTag Rating = (TiffTag)18246, Title = (TiffTag)40091, UserComment = (TiffTag)37510;
        byte[] comment = [.. "UNICODE\0"u8, .. (bigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode).GetBytes("猫")];
        byte[] exif = TiffField.ToFile(
            [
                TiffField.Of(Rating, TiffType.Short, 4), new(Title, TiffType.Byte, Bytes("T\0i\0t\0")),
                new(TiffTag.ExifDirectory, TiffType.Long, default,
                [
                    new(UserComment, TiffType.Undefined, comment),
                    new(TiffTag.MakerNote, TiffType.Undefined, Bytes("a lens")) { Position = NotePosition },
                ]),
            ],
            bigEndian);
        Picture picture = Pictures.Noise(new(3, 2, 3, 16));
        var trip = new Trip(Write(picture.With(new() { Exif = exif }), ImageFormat.Png), ImageFormat.Tiff);
        Pictures.AssertSame(picture, Read(trip.Output));
        Assert.Empty(trip.Dropped);
        Assert.All([trip.Output, trip.Metadata.Exif.ToArray()], file =>
        {
            var root = TiffDirectory.ReadFirst(new ByteSource(file, "TIFF"));
            TiffDirectory inner = root.Child(TiffTag.ExifDirectory);
            Assert.Equal(
                (bigEndian, 4, NotePosition), (root.BigEndian, root.Number(Rating, 0), inner.PositionOf(TiffTag.MakerNote)));
            Assert.Equal(
                [Bytes("T\0i\0t\0"), comment, Bytes("a lens")],
                [root.Bytes(Title), inner.Bytes(UserComment), inner.Bytes(TiffTag.MakerNote)]);
        });
    }

    [Theory]
    [InlineData("a lens", "makerNote")]
    [InlineData("Apple iOS\0 a lens", "")]
    public void A_makers_note_deep_in_a_TIFF_file_moves_only_if_it_can(string note, string dropped)
    {
        TiffField field = new(TiffTag.MakerNote, TiffType.Undefined, Bytes(note)) { Position = 70_000 };
        var trip = new Trip(TiffWith(new TiffField(TiffTag.ExifDirectory, TiffType.Long, default, [field])), ImageFormat.Jpeg);
        Assert.Equal((dropped, dropped == ""), (trip.Dropped, trip.Text.Contains("a lens")));
    }

    [Fact]
    public void Adobe_RGB_that_only_EXIF_marks_outlives_stripping()
    {
        byte[] exif = TiffField.ToFile(
        [
            new(TiffTag.ExifDirectory, TiffType.Long, default,
            [
                TiffField.Of(TiffTag.ColourSpace, TiffType.Short, 0xFFFF),
                new(TiffTag.InteroperabilityDirectory, TiffType.Long, default, [new((TiffTag)1, TiffType.Text, Bytes("R03\0"))]),
            ]),
        ]);
        PictureMetadata stripped = new Trip(WithExif(Plain, exif), ImageFormat.Jpeg, strip: true).Metadata;
        Assert.True(stripped.Exif.IsEmpty);
        Assert.Equal(stripped.IccProfile.ToArray(), RepackedAndStripped(WithExif(Plain, exif)).IccProfile.ToArray());

        // The profile gives the light that Adobe's own numbers give.
        Picture slope = Pictures.Draw(new(64, 64), (x, y, c) => c switch { 0 => 4 * x, 1 => 4 * y, _ => 255 - 2 * (x + y) });
        Picture byProfile = slope.With(stripped);
        Picture byNumbers = slope.With(new() { Gamma = BigEndian([45471]), Chromaticities = BigEndian(AdobeRgb) });
        Assert.InRange(new Codec.Metrics.Ssimulacra2(byProfile, 1).Score(byNumbers), 97, 100);
        Assert.InRange(new Codec.Metrics.Ssimulacra2(byProfile, 1).Score(slope), -100, 90);
    }

    [Fact]
    public void A_TIFF_files_primaries_and_transfer_function_become_cHRM_and_gAMA()
    {
        long[] table = [.. Enumerable.Range(0, 256).Select(i => (long)Math.Round(65535 * Math.Pow(i / 255.0, 2)))];
        var transfer = TiffField.Of(TiffTag.TransferFunction, TiffType.Short, table);
        byte[] file = TiffWith([.. ExifColour.ToFields(BigEndian(AdobeRgb)), transfer]);
        var trip = new Trip(file, ImageFormat.Png, strip: true);
        Assert.True(trip.Has([.. "cHRM"u8, .. BigEndian(AdobeRgb)]) && trip.Has([.. "gAMA"u8, .. BigEndian([50000])]));
        var back = new Trip(trip.Output, ImageFormat.Tiff);
        Assert.Equal(BigEndian(AdobeRgb), back.Metadata.Chromaticities.ToArray());
        Assert.Equal("gamma", back.Dropped);

        // A JPEG file has them in EXIF, and keeps no more of that than it must.
        PictureMetadata jpeg = RepackedAndStripped(new Trip(file, ImageFormat.Jpeg).Output);
        Assert.Equal([BigEndian(AdobeRgb), BigEndian([50000])], [jpeg.Chromaticities.ToArray(), jpeg.Gamma.ToArray()]);
    }

    [Fact]
    public void A_calibrated_BMP_gives_its_primaries_and_gamma()
    {
        double[] primaries = [0.64, 0.33, 0.03, 0.21, 0.71, 0.08, 0.15, 0.06, 0.79];
        int[] fields = [0, .. primaries.Select(value => (int)(value * (1 << 30))), 2 << 16, 2 << 16, 2 << 16];
        byte[] file = Write(Pictures.Slope(4), ImageFormat.Bmp);
        fields.SelectMany(BitConverter.GetBytes).ToArray().CopyTo(file, 14 + 56);
        PictureMetadata found = Read(file).Info.Metadata;
        Assert.Equal([BigEndian(AdobeRgb), BigEndian([50000])], [found.Chromaticities.ToArray(), found.Gamma.ToArray()]);
    }

    [Theory]
    [InlineData(9, true, "cicp")]
    [InlineData(1, true, "cicp")]
    [InlineData(1, false, "")]
    public void Losing_cICP_is_a_warning_unless_the_colours_stay(byte primaries, bool withProfile, string dropped)
    {
        var metadata =
            new PictureMetadata { Cicp = new byte[] { primaries, 13, 0, 1 }, IccProfile = withProfile ? Profile("RGB ") : null };
        Assert.Equal(dropped, new Trip(Write(Pictures.Slope().With(metadata), ImageFormat.Png), ImageFormat.Jpeg).Dropped);
    }

    [Theory]
    [InlineData(0, 0, "")]
    [InlineData(255, 255, "")]
    [InlineData(0, 255, "alpha")]
    [InlineData(128, 128, "alpha")]
    public void A_fourth_byte_that_is_more_than_filling_is_reported(byte first, byte second, string dropped)
    {
        int[] header = [0, 0, 54, 40, 1, 2, 1 | 32 << 16, 0, 0, 0, 0, 0, 0];
        byte[] file = [.. "BM"u8, .. header.SelectMany(BitConverter.GetBytes), 1, 2, 3, first, 4, 5, 6, second];
        Assert.Equal(dropped, new Trip(file, ImageFormat.Png).Dropped);
    }

    [Fact]
    public void EXIF_disagrees_by_its_values_and_not_by_its_layout()
    {
        List<TiffField> fields = [TiffField.Of(TiffTag.Orientation, TiffType.Short, 1)];
        Assert.False(ExifFields.Disagree(ExifWithThumbnail(fields, Plain), TiffField.ToFile(fields, bigEndian: true)));
        Assert.True(ExifFields.Disagree(ExifOf(1), ExifOf(2)));
    }

    [Fact]
    public void Text_beyond_the_limit_is_dropped_and_the_picture_kept()
    {
        byte[] text = [.. "Title\0"u8, .. new byte[8 << 20]];
        List<Loss> losses = [];
        Picture picture = Read(PngFile(Header(1, 1), ("tEXt", text), ("tEXt", text), Data(0, 7)), new() { Warn = losses.Add });
        Assert.Single(picture.Info.Metadata.Extras);
        Assert.Contains("limit", Assert.Single(losses).Message);
    }

    private static PictureMetadata RepackedAndStripped(byte[] jpeg)
    {
        using var file = new MemoryStream();
        Omk.RepackJpeg(new MemoryStream(jpeg), file, new() { StripMetadata = true, Effort = 1 });
        return Omk.Decode(file.ToArray()).Info.Metadata;
    }

    private static byte[] BigEndian(int[] numbers) =>
        [.. numbers.Select(BinaryPrimitives.ReverseEndianness).SelectMany(BitConverter.GetBytes)];

    /// <summary>A TIFF file of one pixel with these fields.</summary>
    private static byte[] TiffWith(params TiffField[] fields)
    {
        byte[] Start(int offset) => TiffField.ToFile(
        [
            .. fields, TiffField.Of(TiffTag.Width, TiffType.Short, 1), TiffField.Of(TiffTag.Height, TiffType.Short, 1),
            TiffField.Of(TiffTag.BitsPerSample, TiffType.Short, 8), TiffField.Of(TiffTag.Photometric, TiffType.Short, 2),
            TiffField.Of(TiffTag.SamplesPerPixel, TiffType.Short, 3), TiffField.Of(TiffTag.StripOffsets, TiffType.Long, offset),
        ]);
        return [.. Start(Start(0).Length), 1, 2, 3];
    }
}
