using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Ink;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Ink;
using OmegaK.Codec.Metrics;

namespace OmegaK.Codec.Tests.Screens;

public class InkTests
{
    private static readonly EncoderOptions Quick = new() { Effort = 2, Threads = 1 };

    private static readonly Picture Page = Pages.WithPhoto(new(300, 200));

    [Theory]
    [InlineData("text", 0.3)]
    [InlineData("photo", 0.5)]
    [InlineData("gradient", 0.5)]
    public void Ink_takes_a_fraction_of_the_bytes_of_blocks_and_scores_as_well(string kind, double share)
    {
        Picture picture = kind switch { "text" => Pages.Text(Page.Info), "photo" => Page, _ => Pages.OnGradient(Page.Info) };
        byte[] inked = Omk.Encode(picture, Quick), blocks = Omk.Encode(picture, Quick with { Clusters = 1 });
        Assert.Equal([true, false], new[] { inked, blocks }.Select(file => Files.FeaturesOf(file).HasFlag(Features.Screens)));
        Assert.InRange(inked.Length, 0, share * blocks.Length);
        Assert.InRange(Score(picture, inked), Score(picture, blocks) - 1, 100);
        Assert.Equal(kind != "text", Tiles(inked)[0].HasBlocks);
        Assert.Equal(inked.Length, Identify(inked).Bytes.Values.Sum());
        Assert.InRange(Identify(inked).Bytes["ink"], Tiles(inked)[0].Ink.Length + 1, Tiles(inked)[0].Ink.Length + 2);
    }

    [Fact]
    public void A_higher_quality_scores_higher_and_never_passes_the_lossless_size()
    {
        int lossless = Omk.Encode(Page, Quick with { Target = Target.Lossless }).Length;
        int[] qualities = [10, 40, 75, 90, 100];
        byte[][] files = [.. qualities.Select(quality => Omk.Encode(Page, Quick with { Target = Target.Quality(quality) }))];
        double[] scores = [.. files.Select(file => Score(Page, file))];
        Assert.Equal(scores.Order(), scores);
        Assert.Equal(files.OrderBy(file => file.Length), files);
        Assert.InRange(files[^1].Length, 0, lossless);
    }

    [Fact]
    public void Targets_are_met_with_ink()
    {
        byte[] Inked(Target target)
        {
            byte[] file = Omk.Encode(Page, Quick with { Target = target });
            Assert.Contains("ink", Identify(file).Bytes.Keys);
            return file;
        }

        Assert.InRange(PixelError.Between(Page, Omk.Decode(Inked(Target.Psnr(40)))).Psnr, 40, 40.5);
        Assert.InRange(Score(Page, Inked(Target.Score(85))), 85, 86.5);
        Assert.InRange(Inked(Target.Size(3000)).Length, 2850, 3000);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Every_layout_streams_crops_and_threads_to_the_same_result(int channels)
    {
        Picture picture = Pages.WithPhoto(new(500, 390, channels));
        EncoderOptions options = Quick with { TileSide = 128, Effort = 1, MeasurePsnr = true };
        var file = new MemoryStream();
        EncodeResult result = Omk.Encode(picture.OpenReader(), file, options);
        Assert.Equal(file.ToArray(), Omk.Encode(picture, options with { Threads = 5 }));
        Assert.Superset(
            new HashSet<(bool, bool)> { (true, true), (true, false), (false, true) },
            Tiles(file.ToArray()).Select(tile => (tile.Ink is not null, tile.HasBlocks)).ToHashSet());

        Picture whole = Omk.Decode(file.ToArray(), new() { Threads = 1 });
        Assert.Equal(PixelError.Between(picture, whole).Psnr, result.Psnr.Value, tolerance: 1e-6);
        Assert.InRange(result.Psnr.Value, 33, 60);
        for (int i = channels - 1; picture.Info.HasAlpha && i < whole.Samples.Length; i += channels)
            Assert.True(picture.Samples.Span[i] == whole.Samples.Span[i]);

        using PictureReader rows = Omk.OpenRead(new Pipe(file.ToArray()), new() { Threads = 1 });
        var streamed = new Picture(rows.Info);
        rows.ReadRows(streamed.Samples.Span);
        Pictures.AssertSame(whole, streamed);
        foreach (Rectangle crop in new Rectangle[] { new(0, 0, 1, 1), new(120, 90, 150, 45), new(250, 250, 12, 140) })
            Pictures.AssertSame(whole.Cut(crop), Omk.Decode(file.ToArray(), new() { Crop = crop, Threads = 3 }));
    }

    [Theory]
    [InlineData(1024)]
    [InlineData(128)]
    public void What_lies_under_the_ink_does_not_bleed_into_the_pixels_beside_it(int tileSide)
    {
        // Dark shading starts at the corner of a square and of a tile. A square that nobody sees would be mid-grey.
        var random = new Random(1);
        Picture picture = Pictures.Paint(new(384, 384), (x, y, _) => x < 128 || y < 128
            ? 0.05 + 0.9 * (x % 128 < 100 && y % 128 < 100 ? Pages.Letters(x, y) : 0)
            : 0.07 + 0.02 * Math.Sin(x * 0.2 + y * 0.1) + 0.02 * random.NextDouble() + (x + y) / 40 % 2 * 0.04);
        byte[] file = Omk.Encode(picture, Quick with { TileSide = tileSide, Target = Target.Quality(85) });
        Assert.Contains("ink", Identify(file).Bytes.Keys);
        var shading = new Rectangle(128, 128, 256, 256);
        Picture decoded = Omk.Decode(file, new() { Crop = shading });
        Assert.InRange(WorstError(picture.Cut(shading), decoded), 1, 12);
    }

    [Fact]
    public void Grey_saved_as_RGB_is_inked_as_grey()
    {
        Picture grey = Pages.WithPhoto(new(300, 200, 1)), rgb = Pictures.Paint(new(300, 200), (x, y, _) => grey[x, y, 0] / 255.0);
        byte[] file = Omk.Encode(rgb, Quick);
        Assert.NotNull(Tiles(file)[0].Ink);
        Picture decoded = Omk.Decode(Omk.Encode(grey, Quick));
        Pictures.AssertSame(Pictures.Paint(rgb.Info, (x, y, _) => decoded[x, y, 0] / 255.0), Omk.Decode(file));
    }

    [Fact]
    public void A_photo_is_passed_by_and_stays_in_format_1()
    {
        Picture photo = Pictures.Photo(new(200, 150));
        Assert.False(DrawnTest.Passes(photo, new(0, 0, 200, 150)));
        Assert.Equal(Omk.Encode(photo, Quick with { UsesPrefixes = false }), Omk.Encode(photo, Quick));
    }

    [Fact]
    public void The_header_names_the_feature_only_if_some_tile_uses_it()
    {
        (Picture text, EncoderOptions options) = (Pages.Text(new(128, 512)), Quick with { TileSide = 128 });
        Picture late = Pictures.Paint(text.Info, (x, y, channel) => y < 384 ? 1 : text[x, y, channel] / 255.0);
        Assert.Equal([false, false, false, true], Tiles(Omk.Encode(late, options)).Select(tile => tile.HasPrefix));
        Assert.Equal(1, Identify(Omk.Encode(Pictures.Solid(text.Info), options)).FormatVersion);
    }

    [Fact]
    public void No_pixel_of_a_letter_strays_far_even_at_a_low_quality()
    {
        Picture text = Pictures.Paint(new(300, 200), (x, y, _) => 1 - Pages.Letters(x, y));
        byte[] file = Omk.Encode(text, Quick with { Target = Target.Quality(30) });
        Assert.NotNull(Tiles(file)[0].Ink);
        Assert.InRange(WorstError(text, Omk.Decode(file)), 1, 96);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 40)]
    [InlineData(40, 1)]
    [InlineData(17, 9)]
    [InlineData(130, 70)]
    public void The_decoder_finds_the_inks_that_the_encoder_chose(int width, int height)
    {
        var random = new Random(width);
        foreach (Picture picture in new[] { Pictures.Noise(new(width, height)), Pages.Text(new(width, height)) })
        {
            (var source, var prices) = (new InkSource(picture, new(0, 0, width, height)), new InkPrices(2, Tune.Psnr));
            bool[] clear = [.. source.Colours.Select((_, pixel) => pixel % width > width / 2 && random.Next(20) > 0)];
            var chooser = new InkChooser(source, clear, PaletteFit.Of(source, clear, prices), prices);
            var stream = new RangeEncoder();
            InkLayer written = InkLayer.Code(ref stream, new(width, height), isGrey: false, chooser, default);
            InkLayer read = InkLayer.Decode(stream.Finish(), new(width, height), isGrey: false, default);
            Assert.Equal(written.Inks, read.Inks);
            Assert.Equal(written.Palette.Colours, read.Palette.Colours);
            Assert.Equal(clear, clear.Select((_, pixel) => read.Row(pixel / width)[pixel % width] == InkPalette.Clear));
        }
    }

    [Theory]
    [InlineData(1024, 0, "too many colours")]
    [InlineData(2, 256, "out of range")]
    public void A_palette_beyond_its_limits_is_refused(int colours, int green, string message)
    {
        InkNode Tree(int first, int count) =>
            count == 1 ? new(first, new(0, green, 0)) : new(Tree(first, count / 2), Tree(first + count / 2, count / 2));
        var stream = new RangeEncoder();
        var refusal = Assert.Throws<OmkException>(() => InkPalette.Code(ref stream, new(Tree(1, colours)), isGrey: false));
        Assert.Contains(message, refusal.Message);
    }

    [Fact]
    public void A_prefix_that_does_not_suit_its_tile_is_refused()
    {
        byte[] file = Omk.Encode(Pages.Text(new(300, 200)), Quick);
        (FileHeader header, CodedTile tile) = (new ContainerReader(new MemoryStream(file)).Header, Tiles(file)[0]);
        byte[][] damaged =
        [
            ContainerWriter.ToBytes(header with { Info = header.Info with { BitDepth = 16 } }, [tile]),
            ContainerWriter.ToBytes(header, [tile with { IsLossless = true }]),
            ContainerWriter.ToBytes(header, [tile with { Ink = null, Enlargement = new(new(2, 0), new(2, 0)) }]),
        ];
        Assert.All(damaged, each => Assert.Contains("prefix", Assert.Throws<OmkException>(() => Omk.Decode(each)).Message));
    }

    private static int WorstError(Picture one, Picture other) =>
        one.Samples.ToArray().Zip(other.Samples.ToArray(), (a, b) => Math.Abs(a - b)).Max();

    private static OmkFileInfo Identify(byte[] file) => Omk.Identify(new MemoryStream(file), verify: true);

    private static double Score(Picture picture, byte[] file) => new Ssimulacra2(picture, 1).Score(Omk.Decode(file));

    private static CodedTile[] Tiles(byte[] file)
    {
        var reader = new ContainerReader(new MemoryStream(file));
        return [.. Enumerable.Range(0, reader.Header.Grid.Count).Select(reader.ReadTile)];
    }
}
