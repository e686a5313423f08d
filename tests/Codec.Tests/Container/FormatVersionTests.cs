using OmegaK.Codec.Container;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Metrics;
using OmegaK.Codec.Tests.Frames;
using OmegaK.Codec.Tests.Jpeg;
using OmegaK.Codec.Tests.Screens;

namespace OmegaK.Codec.Tests.Container;

public class FormatVersionTests
{
    private static readonly EncoderOptions Usual = new() { Effort = 2 }, First = Usual with { FormatVersion = 1 };
    private static readonly Picture Photo = Pictures.Photo(new(96, 64));

    private static readonly Dictionary<string, (Picture, Features)> Kinds = new()
    {
        ["photo"] = (Photo, Features.Dictionary2),
        ["screenshot"] = (Pages.WithPhoto(new(140, 100)), Features.Screens),
        ["pixel art"] = (Pages.PixelArt(new(70, 30, 4), 3, 2), Features.Screens),
        ["grey as RGB"] = (Pictures.Paint(Photo.Info, (x, y, _) => Photo[x, y, 0] / 255.0), Features.Grey),
        ["12 bits in 16"] = (Pictures.Paint(new(96, 64, 3, 16), (x, y, c) => Photo[x, y, c] / 4096.0), Features.Curve),
        ["HDR"] = (Pictures.Photo(new(96, 64, 3, 16) { Metadata = Profiles.Cicp(9, 16) }), Features.Curve),
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_picture_that_would_take_format_2_can_be_kept_to_format_1(string kind)
    {
        (Picture picture, Features feature) = Kinds[kind];
        Assert.Equal(feature, Files.FeaturesOf(Omk.Encode(picture, Usual)) & feature);
        foreach (Target target in new[] { Usual.Target, Target.Lossless, Target.Psnr(38) })
        {
            byte[] file = Omk.Encode(picture, First with { Target = target });
            Assert.Equal((1, BuiltInDictionary.Format1.Id), (Identify(file).FormatVersion, DictionaryOf(file)));
            Assert.InRange(PixelError.Between(picture, Omk.Decode(file)).Psnr, 28, double.PositiveInfinity);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_preview_keeps_to_format_1_too(bool lossless)
    {
        EncoderOptions options = First with { Progressive = true, Target = lossless ? Target.Lossless : First.Target };
        byte[] file = Omk.Encode(Pictures.Photo(new(256, 192)), options);
        int preview = 1 + file.AsSpan(1).IndexOf(FileHeader.Signature), version = FileHeader.Signature.Length;
        Assert.NotNull(Identify(file).PreviewSize);
        Assert.Equal((true, 1, 1), (preview > 0, file[version], file[preview + version]));
    }

    [Fact]
    public void Without_learned_flats_it_names_format_1s_dictionary()
    {
        byte[] file = Omk.Encode(Photo, First with { Dictionary = FlatDictionary.None, Clusters = 2 });
        OmkFileInfo info = Identify(file);
        Assert.Equal((1, BuiltInDictionary.Format1.Id, 2), (info.FormatVersion, DictionaryOf(file), info.OwnFlats.Count));
    }

    [Fact]
    public void What_format_1_cannot_hold_is_refused_by_name()
    {
        static string Refusal(Action encode) => Assert.Throws<OmkException>(encode).Message;
        OmkAnimation film = Films.Of(Films.Crossing(new(48, 40), 2));
        Assert.Contains("format 1 cannot hold an animation", Refusal(() => Films.Encode(film, First)));
        Assert.Contains("format 1 cannot hold a repacked JPEG", Refusal(() => Repacks.Repack(MadeJpeg.Any(1).ToBytes(), First)));
        Assert.Contains("needs format 2", Refusal(() => Omk.Encode(Photo, First with { Dictionary = FlatDictionary.Compact })));

        Picture attached = AttachmentTests.With(10);
        Assert.Matches("format 1 cannot hold .*--strip", Refusal(() => Omk.Encode(attached, First)));
        Assert.Equal(1, Identify(Omk.Encode(attached, First with { StripMetadata = true })).FormatVersion);
        Assert.Equal(1, Identify(Films.Encode(Films.Of(Photo), First)).FormatVersion);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_file_that_gives_its_dictionary_the_other_version_is_refused(int version)
    {
        // Untinted, so that its lossy header is one that both versions can have.
        EncoderOptions options = Usual with { FormatVersion = version, Tune = Tune.Psnr };
        var reader = new ContainerReader(new MemoryStream(Omk.Encode(Photo, options)));
        byte[] file = ContainerWriter.ToBytes(reader.Header with { DictionaryVersion = 3 - version }, [reader.ReadTile(0)]);
        Assert.Contains("wrong version", Assert.Throws<OmkException>(() => Omk.Decode(file)).Message);
    }

    private static OmkFileInfo Identify(byte[] file) => Omk.Identify(new MemoryStream(file));

    /// <summary>A lossless file needs none, which is as good as format 1's.</summary>
    private static uint DictionaryOf(byte[] file) => Identify(file).DictionaryId ?? BuiltInDictionary.Format1.Id;
}
