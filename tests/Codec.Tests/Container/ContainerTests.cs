using System.Text;
using OmegaK.Codec.Container;

namespace OmegaK.Codec.Tests.Container;

public class ContainerTests
{
    private static readonly EncoderOptions SmallTiles = new() { Target = Target.Lossless, TileSide = 64 };

    private static readonly PictureMetadata Everything = new()
    {
        IccProfile = Pictures.Noise(new(100, 1, 1)).Samples,
        Exif = "II*\0 camera"u8.ToArray(),
        Xmp = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("<rdf:li>é</rdf:li>", 200))),
        Gamma = new byte[] { 0, 0, 177, 143 },
        Chromaticities = Pictures.Noise(new(32, 1, 1)).Samples,
        Cicp = new byte[] { 9, 16, 0, 1 },
        SrgbIntent = new byte[] { 0 },
        Resolution = new byte[] { 0, 0, 11, 19, 0, 0, 11, 19, 1 },
    };

    private static readonly byte[] File = Omk.Encode(Pictures.Text(new(70, 3, 2) { Metadata = Everything }), SmallTiles);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_truncation_and_every_flipped_bit_is_refused(bool lossy)
    {
        byte[] file = lossy ? Omk.Encode(Pictures.Mixed(new(80, 8, 4)), SmallTiles with { Target = Target.Quality(50) }) : File;
        Assert.Equal(lossy, Omk.Identify(new MemoryStream(file)).Bytes.ContainsKey("alpha"));
        for (int length = 0; length < file.Length; length++)
            AssertRefusedEverywhere(file[..length]);
        for (int bit = 0; bit < 8 * file.Length; bit++)
        {
            byte[] damaged = [.. file];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            AssertRefusedEverywhere(damaged);
        }
    }

    [Fact]
    public void Bytes_after_the_last_tile_are_refused() => AssertRefusedEverywhere([.. File, 0]);

    [Fact]
    public void Swapped_tiles_are_refused()
    {
        byte[] file = Omk.Encode(Pictures.Noise(new(128, 1)), SmallTiles);
        var reader = new ContainerReader(new MemoryStream(file));
        int first = (int)reader.Position;
        reader.SkipTile();
        int second = (int)reader.Position;
        AssertRefusedEverywhere([.. file[..first], .. file[second..], .. file[first..second]]);
    }

    [Theory]
    [InlineData(new byte[0], "empty")]
    [InlineData(new byte[] { 0x89, 0x50, 0x4E, 0x47, 13, 10 }, "not an .omk file")]
    [InlineData(new byte[] { 0x89, 0x4F }, "truncated")]
    [InlineData(new byte[] { 0x89, 0x4F, 0x4D, 0x4B, 3 }, "format 3, which needs a later version")]
    [InlineData(new byte[] { 0x89, 0x4F, 0x4D, 0x4B, 0 }, "there is no format 0")]
    [InlineData(new byte[] { 0x89, 0x4F, 0x4D, 0x4B, 2, 1, 1, 0, 0 }, "names no feature")]
    public void A_refusal_gives_its_cause(byte[] file, string cause) => Assert.Contains(cause, Refusal(file));

    [Fact]
    public void A_header_with_a_feature_is_marked_version_2_and_an_unknown_feature_is_refused()
    {
        var file = new MemoryStream();
        (FileHeader.For(new(1, 1), 64) with { Features = (Features)0x4000 }).Write(new CheckedWriter(file));
        Assert.Equal((1, 2), (File[4], file.ToArray()[4]));
        Assert.Contains("features 0x4000, so it needs a later version of omk", Refusal(file.ToArray()));
    }

    [Fact]
    public void Metadata_survives()
    {
        PictureMetadata back = Omk.Decode(File).Info.Metadata;
        Assert.Equal(Members(Everything), Members(back));
    }

    [Fact]
    public void Stripping_drops_only_exif_and_xmp()
    {
        byte[] file = Omk.Encode(Omk.Decode(File), SmallTiles with { StripMetadata = true });
        Assert.Equal(Members(Everything with { Exif = default, Xmp = default }), Members(Omk.Decode(file).Info.Metadata));
    }

    [Fact]
    public void Section_sizes_sum_to_the_file_and_show_deflation_only_where_it_pays()
    {
        OmkFileInfo info = Omk.Identify(new MemoryStream(File));
        Assert.Equal(File.Length, info.Bytes.Values.Sum());
        Assert.Equal(1 + 2 + 100, info.Bytes["icc"]);
        Assert.InRange(info.Bytes["xmp"], 10, 100);
        Assert.Equal((1, true, 64), (info.FormatVersion, info.Lossless, info.TileSide));
        Assert.Equal(new(70, 3, 2) { Metadata = info.Picture.Metadata }, info.Picture);
    }

    [Fact]
    public void An_unknown_section_is_skipped_if_optional_and_else_refused_by_name()
    {
        Pictures.AssertSame(Omk.Decode(File), Omk.Decode(WithSections(new Section('z', Deflated: true, new byte[] { 255 }))));
        Assert.Contains("section 'Z'", Refusal(WithSections(new Section('Z', Deflated: false, new byte[] { 1 }))));
        Assert.Contains("section 0x1B", Refusal(WithSections(new Section('\e', Deflated: false, new byte[] { 1 }))));
    }

    [Fact]
    public void Malformed_sections_are_refused()
    {
        var exif = Section.Pack('e', new byte[5]);
        Assert.Contains("two exif", Refusal(WithSections(exif, exif)));
        Assert.Contains("gamma metadata cannot be 5 bytes", Refusal(WithSections(exif with { Tag = 'g' })));
        Assert.Contains("cannot be inflated", Refusal(WithSections(new Section('e', Deflated: true, new byte[] { 255, 255 }))));
        Assert.Contains("more than 64 sections", Refusal(WithSections([.. Enumerable.Repeat(exif with { Tag = 'z' }, 65)])));
    }

    [Fact]
    public void A_deflated_section_that_is_cut_short_is_refused()
    {
        var xmp = Section.Pack('x', Everything.Xmp);
        for (int length = 0; length < xmp.Stored.Length; length++)
            Assert.Contains("cannot be inflated", Refusal(WithSections(xmp with { Stored = xmp.Stored[..length] })));
    }

    [Fact]
    public void Metadata_over_the_limit_is_refused_both_ways()
    {
        byte[] tooMuch = new byte[Limits.MaxMetadataBytes + 1];
        Assert.Contains("limit of 16 MiB", Refusal(WithSections(Section.Pack('x', tooMuch))));
        var picture = new Picture(new(1, 1) { Metadata = new() { Xmp = tooMuch } });
        Assert.Contains("limit of 16 MiB", Assert.Throws<OmkException>(() => Omk.Encode(picture)).Message);
    }

    [Theory]
    [InlineData(40_000, 40_000, "over the limit of 1,000,000,000")]
    [InlineData(20_000, 20_000, "truncated")]
    [InlineData(1_000_000, 1000, "a row of tiles is over the limit")]
    [InlineData(0, 1, "sides must be")]
    [InlineData(1, 2_000_000, "sides must be")]
    public void No_memory_is_taken_on_the_word_of_a_header(int width, int height, string cause)
    {
        var file = new MemoryStream();
        var writer = new CheckedWriter(file);
        new FileHeader(new(width, height), 1024, []).Write(writer);
        writer.Number(2 * Limits.MaxTileBytes + 1);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, Refusal(file.ToArray()));
        void ReadOneRow() => Omk.OpenRead(new Pipe(file.ToArray())).ReadRows(new byte[3 * width]);
        Assert.Contains(cause, Assert.Throws<OmkException>(ReadOneRow).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 500_000);
    }

    [Fact]
    public void A_plain_file_has_at_most_32_bytes_of_overhead()
    {
        byte[]? lossy = new ContainerReader(new MemoryStream(Omk.Encode(Pictures.Photo(new(32, 32))))).Header.Lossy;
        var writer = new ContainerWriter(Stream.Null, FileHeader.For(new(1024, 1024), 1024) with { Lossy = lossy });
        writer.Write(new CodedTile(IsLossless: false, new byte[1_000_000]));
        Assert.InRange(writer.Length - 1_000_000, 24, 32);
    }

    [Fact]
    public void A_very_wide_picture_gets_tiles_that_keep_a_strip_within_the_limit()
    {
        Assert.Equal(1024, FileHeader.For(new(65_536, 5000), 1024).TileSide);
        Assert.Equal(64, FileHeader.For(new(Limits.MaxSide, 5000), 1024).TileSide);
    }

    private static string Refusal(byte[] file) => Assert.Throws<OmkException>(() => Omk.Decode(file)).Message;

    private static void AssertRefusedEverywhere(byte[] file)
    {
        Assert.Throws<OmkException>(() => Omk.Decode(file));
        Assert.Throws<OmkException>(() => Omk.Identify(new Pipe(file), verify: true));
    }

    private static byte[] WithSections(params Section[] sections)
    {
        var reader = new ContainerReader(new MemoryStream(File));
        var file = new MemoryStream();
        var writer = new ContainerWriter(file, reader.Header with { Sections = sections });
        for (int tile = 0; tile < reader.Header.Grid.Count; tile++)
            writer.Write(reader.ReadTile(tile));
        return file.ToArray();
    }

    private static string[] Members(PictureMetadata m) =>
    [
        .. new[] { m.IccProfile, m.Exif, m.Xmp, m.Gamma, m.Chromaticities, m.Cicp, m.SrgbIntent, m.Resolution }
            .Select(bytes => Convert.ToHexString(bytes.Span)),
    ];
}
