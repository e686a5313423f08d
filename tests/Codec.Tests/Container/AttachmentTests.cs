using OmegaK.Codec.Container;

namespace OmegaK.Codec.Tests.Container;

public class AttachmentTests
{
    private const int Block = AttachmentLabel.BlockBytes;

    private static readonly EncoderOptions Lossless = new() { Target = Target.Lossless };

    [Theory]
    [InlineData(1)]
    [InlineData(Block)]
    [InlineData(Block + 1)]
    public void Attachments_survive_every_way_of_reading_and_count_in_the_size(int length)
    {
        using var output = new MemoryStream();
        EncodeResult result = Omk.Encode(With(length, 5).OpenReader(), new Pipe(output), Lossless);
        byte[] file = output.ToArray();
        OmkFileInfo info = Omk.Identify(new Pipe(file), verify: true);
        Assert.Equal((2, file.Length, file.Length), (info.FormatVersion, result.Bytes, info.Bytes.Values.Sum()));
        Assert.True(file.AsSpan().SequenceEqual(Omk.Encode(Omk.Decode(file), Lossless)));
        Assert.All(new Stream[] { new MemoryStream(file), new Pipe(file) }, stream =>
        {
            using var again = new MemoryStream();
            Omk.Encode(Omk.OpenRead(stream), again, Lossless);
            Assert.True(file.AsSpan().SequenceEqual(again.ToArray()));
        });
    }

    [Fact]
    public void A_video_longer_than_all_metadata_may_be_streams_in_little_memory()
    {
        const long Memory = 12 << 20;
        using MemoryStream file = new(), again = new();
        Omk.Encode(With(Limits.MaxMetadataBytes + Block).OpenReader(), file, Lossless with { MaxMemory = Memory });
        file.Position = 0;
        Omk.Encode(Omk.OpenRead(file, new() { MaxMemory = Memory }), again, Lossless with { MaxMemory = Memory });
        Assert.True(file.Length > Limits.MaxMetadataBytes && file.ToArray().AsSpan().SequenceEqual(again.ToArray()));
    }

    [Fact]
    public void Any_damage_or_cut_is_refused()
    {
        byte[] file = Omk.Encode(With(9, 9), Lossless);
        for (int at = 0; at < file.Length; at++)
        {
            byte[] damaged = [.. file];
            damaged[at] ^= 1;
            Assert.Throws<OmkException>(() => Omk.Decode(damaged));
            Assert.Throws<OmkException>(() => Omk.Identify(new MemoryStream(damaged), verify: true));
            Assert.Throws<OmkException>(() => Omk.Identify(new MemoryStream(file[..at])));
        }

        Assert.Throws<OmkException>(() => Omk.Decode([.. file[..^26], .. file[^13..], .. file[^26..^13]]));
    }

    [Fact]
    public void Attachments_over_their_limit_are_refused_unless_stripped()
    {
        Picture picture = With(Limits.MaxAttachmentBytes, 1);
        Assert.Contains("1024 MiB; --strip", Assert.Throws<OmkException>(() => Omk.Encode(picture, Lossless)).Message);
        Assert.Equal(1, Omk.Encode(picture, Lossless with { StripMetadata = true })[4]);
    }

    [Fact]
    public void A_size_includes_them_and_says_when_stripping_would_make_room()
    {
        static EncoderOptions Size(long bytes) => new() { Target = Target.Size(bytes), Effort = 1 };
        byte[] file = Omk.Encode(With(5000), Size(5100));
        Assert.InRange(file.Length, 5020, 5100);
        Assert.Equal(5000, Assert.Single(Omk.Decode(file).Info.Metadata.Attachments).Label.Length);
        Assert.All([4000, 5015], bytes =>
            Assert.Contains("--strip would", Assert.Throws<OmkException>(() => Omk.Encode(With(5000), Size(bytes))).Message));
    }

    [Fact]
    public void A_reader_that_was_closed_says_why_its_attachments_cannot_be_copied()
    {
        var stream = new MemoryStream(Omk.Encode(With(9), Lossless));
        var picture = new Picture(Omk.OpenRead(stream).Info);
        stream.Dispose();
        Assert.Contains("must be open", Assert.Throws<OmkException>(() => Omk.Encode(picture, Lossless)).Message);
    }

    [Fact]
    public void Malformed_further_sections_are_skipped_as_format_1_allows()
    {
        Extra good = new(ExtraKind.Comment, "", "hello"u8.ToArray()), harmful = new(ExtraKind.PngChunk, "IDAT", default);
        FileHeader header = FileHeader.For(new(1, 1), 64) with
        {
            Sections =
            [
                Section.Pack('m', new byte[3]), new('p', Deflated: true, new byte[] { 255 }),
                Section.Pack('k', new byte[] { 2, 9 }),
                Section.Pack('t', ExtraList.Write([harmful, good])), Section.Pack('t', ExtraList.Write([good])),
            ],
        };
        using var file = new MemoryStream();
        header.Write(new CheckedWriter(file));
        file.Position = 0;
        PictureMetadata found = FileHeader.Read(new CheckedReader(file)).Info.Metadata;
        Assert.Equal("hello"u8, Assert.Single(found.Extras).Body.Span);
        Assert.True(found is { MasteringDisplay.IsEmpty: true, Photoshop.IsEmpty: true });
    }

    /// <summary>A small picture, and videos whose every block differs.</summary>
    internal static Picture With(params int[] lengths)
    {
        Attachment[] videos =
        [
            .. lengths.Select(length => new AttachmentLabel(AttachmentKind.Video, length)).Select((label, i) => new Attachment(
                label, block => Enumerable.Repeat((byte)(7 * i + block), label.LengthOf(block)).ToArray())),
        ];
        var picture = new Picture(new(12, 9) { Metadata = new() { Attachments = videos } });
        new Random(1).NextBytes(picture.Samples.Span);
        return picture;
    }
}
