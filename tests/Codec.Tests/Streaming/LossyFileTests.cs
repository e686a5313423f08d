using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Metrics;

namespace OmegaK.Codec.Tests.Streaming;

public class LossyFileTests
{
    // Where a dictionary has its id.
    private const int IdAt = 8;

    private static readonly EncoderOptions Quick = new() { Effort = 2, TileSide = 64 };

    public static TheoryData<int, int> Layouts =>
        new() { { 1, 8 }, { 2, 8 }, { 3, 8 }, { 4, 8 }, { 1, 16 }, { 2, 16 }, { 3, 16 }, { 4, 16 } };

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Every_layout_comes_back_close_with_its_alpha_exact_and_the_psnr_reported(int channels, int bitDepth)
    {
        Picture picture = Pictures.Photo(new(70, 150, channels, bitDepth));
        var file = new MemoryStream();
        EncodeResult result = Omk.Encode(picture.OpenReader(), file, Quick with { MeasurePsnr = true, Threads = 1 });
        Picture back = Omk.Decode(file.ToArray());

        Assert.Equal((file.Length, false), (result.Bytes, result.Lossless));
        Assert.Equal((channels, bitDepth), (back.Info.Channels, back.Info.BitDepth));
        Assert.InRange(PixelError.Between(picture, back).Psnr, 30, 50);
        Assert.Equal(PixelError.Between(picture, back).Psnr, result.Psnr ?? 0, tolerance: 1e-6);
        if (picture.Info.HasAlpha)
            Assert.Equal(Channel(picture, channels - 1), Channel(back, channels - 1));
    }

    [Fact]
    public void Every_small_size_comes_back_close()
    {
        int[] sides = [1, 2, 3, 7, 8, 9, 33, 65];
        foreach ((int width, int height) in sides.SelectMany(_ => sides, (width, height) => (width, height)))
        {
            Picture picture = Pictures.Photo(new(width, height, 1 + (width + height) % 4));
            Assert.InRange(PixelError.Between(picture, Omk.Decode(Omk.Encode(picture, Quick))).Psnr, 25, double.PositiveInfinity);
        }
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(4, false)]
    [InlineData(2, true)]
    public void Crops_and_rows_through_a_pipe_match_the_full_decode(int channels, bool lossless)
    {
        Target target = lossless ? Target.Lossless : Quick.Target;
        byte[] file = Omk.Encode(Pictures.Mixed(new(150, 270, channels)), Quick with { Target = target });
        Picture full = Omk.Decode(file);
        var random = new Random(1);
        for (int trial = 0; trial < 20; trial++)
        {
            (int x, int y) = (random.Next(150), random.Next(270));
            Rectangle area = trial == 0 ? new(0, 0, 150, 270) : new(x, y, 1 + random.Next(150 - x), 1 + random.Next(270 - y));
            var options = new DecoderOptions { Crop = area, Threads = 1 + trial % 3 };
            Picture expected = Pictures.Cut(full, area), rows = new(expected.Info);
            Pictures.AssertSame(expected, Omk.Decode(file, options));
            using PictureReader reader = Omk.OpenRead(new Pipe(file), options);
            for (int row = 0; row < area.Height; row++)
                reader.ReadRows(rows.Row(row));
            Pictures.AssertSame(expected, rows);
        }
    }

    [Fact]
    public void A_crop_does_not_read_the_tiles_far_from_it()
    {
        byte[] file = Omk.Encode(Pictures.Photo(new(200, 8)), Quick);
        var crop = new DecoderOptions { Crop = new(0, 0, 64, 8) };
        Picture expected = Omk.Decode(file, crop);
        file[^5] ^= 1;
        Pictures.AssertSame(expected, Omk.Decode(file, crop));
        Assert.Throws<OmkException>(() => Omk.Decode(file));
    }

    [Fact]
    public void The_bytes_do_not_depend_on_the_threads()
    {
        Picture picture = Pictures.Mixed(new(70, 200, 4));
        foreach (Target target in new[] { Quick.Target, Target.Lossless, Target.Psnr(36) })
        {
            EncoderOptions options = Quick with { Target = target, Threads = 1 };
            Assert.Equal(Omk.Encode(picture, options), Omk.Encode(picture, options with { Threads = 5 }));
        }
    }

    [Fact]
    public void A_drawing_gets_its_lossless_file_where_that_is_smaller()
    {
        var info = new PictureInfo(200, 140);
        EncoderOptions options = Quick with { TileSide = 128 };
        Picture gradient = Pictures.Paint(info, (x, _, _) => x / 255.0);
        foreach (Picture picture in new[] { Pictures.Text(info), Pictures.Solid(info), gradient, Pictures.Photo(new(1, 1)) })
        {
            byte[] file = Omk.Encode(picture, options), lossless = Omk.Encode(picture, options with { Target = Target.Lossless });
            Assert.InRange(file.Length, 0, lossless.Length);
        }

        // Ink would be smaller still, and at sixteen bits there is none.
        Assert.True(Omk.Identify(new MemoryStream(Omk.Encode(Pictures.Text(info with { BitDepth = 16 }), options))).Lossless);
        Assert.True(Omk.Identify(new MemoryStream(Omk.Encode(Pictures.Solid(info), options))).Lossless);
    }

    [Fact]
    public void Each_tile_takes_the_coder_that_suits_it()
    {
        Picture picture = Pictures.Mixed(new(128, 64));
        byte[] file = Omk.Encode(picture, Quick with { UsesPrefixes = false });
        Assert.InRange(Omk.Encode(picture, Quick).Length, 0, file.Length);
        var reader = new ContainerReader(new MemoryStream(file));
        Assert.Equal((false, true), (reader.ReadTile(0).IsLossless, reader.ReadTile(1).IsLossless));
        var hatching = new Rectangle(64, 0, 64, 64);
        Pictures.AssertSame(Pictures.Cut(picture, hatching), Pictures.Cut(Omk.Decode(file), hatching));

        OmkFileInfo info = Omk.Identify(new MemoryStream(file));
        Assert.Equal((false, FlatDictionary.BuiltIn.Id), (info.Lossless, info.DictionaryId));
        Assert.Equal(file.Length, info.Bytes.Values.Sum());
        Assert.Equal(["header", "tiles", "losslessTiles"], info.Bytes.Keys);
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Restoration_sees_a_lossless_tile_as_the_format_says(int channels, int bitDepth)
    {
        Picture picture = Pictures.Noise(new(500, 1, channels, bitDepth));
        Planes planes = ColourSpace.ToPlanes(picture, picture.Bounds, isTinted: false);
        long unit = bitDepth == 8 ? 2097152 : 8160;
        for (int x = 0, next = channels / 3; x < 500; x++)
        {
            (int r, int g, int b) = (picture[x, 0, 0], picture[x, 0, next], picture[x, 0, 2 * next]);
            long[] products = [((r + g + b) * unit - 805306368) * 9459, (r - b) * unit * 11585, (r - 2 * g + b) * unit * 6689];
            for (int plane = 0; plane < Planes.Count; plane++)
                Assert.Equal((products[plane] + (1 << 29)) >> 30, planes.Row(plane, 0)[x]);
        }
    }

    [Fact]
    public void Hidden_colour_changes_nothing_and_leaves_no_halo()
    {
        var info = new PictureInfo(120, 100, 4);
        Picture photo = Pictures.Photo(info);
        static bool Shows(int x, int y) => (x - 60) * (x - 60) + (y - 50) * (y - 50) < 35 * 35;
        Picture Over(Picture hidden) => Pictures.Paint(info, (x, y, channel) =>
            channel == 3 ? (Shows(x, y) ? 1 : 0) : (Shows(x, y) ? photo : hidden)[x, y, channel] / 255.0);
        static long ColourBytes(byte[] file) => Omk.Identify(new MemoryStream(file)).Bytes["tiles"];

        EncoderOptions options = Quick with { TileSide = 128 };
        byte[] file = Omk.Encode(Over(Pictures.Noise(info)), options);
        byte[] opaque = Omk.Encode(Pictures.Photo(new(120, 100)), options);
        Assert.Equal(file, Omk.Encode(Over(new Picture(info)), options));
        Assert.InRange(ColourBytes(file), 0, 0.8 * ColourBytes(opaque));
        double opaquePsnr = PixelError.Between(Pictures.Photo(new(120, 100)), Omk.Decode(opaque)).Psnr;
        Assert.InRange(PixelError.Between(Over(photo), Omk.Decode(file)).Psnr, opaquePsnr - 2, 100);
    }

    [Fact]
    public void A_file_names_the_dictionary_that_it_needs()
    {
        FlatDictionary trained = WithId(0x1234ABCD);
        Picture picture = Pictures.Photo(new(40, 40));
        byte[] file = Omk.Encode(picture, Quick with { Dictionary = trained }), builtIn = Omk.Encode(picture, Quick);
        string Refusal(FlatDictionary? given) =>
            Assert.Throws<OmkException>(() => Omk.Decode(file, new() { Dictionary = given })).Message;

        Assert.Contains("dictionary 1234abcd, and none was given", Refusal(null));
        Assert.Contains("dictionary 1234abcd, not 00000007", Refusal(WithId(7)));
        Assert.Equal(0x1234ABCDu, Omk.Identify(new MemoryStream(file)).DictionaryId);
        var options = new DecoderOptions { Dictionary = trained };
        Pictures.AssertSame(Omk.Decode(builtIn, options), Omk.Decode(file, options));
    }

    [Fact]
    public void Progress_rises_to_one_and_cancelling_stops_the_work()
    {
        Picture picture = Pictures.Photo(new(100, 200));
        foreach (Target target in new[] { Quick.Target, Target.Lossless, Target.Size(900) })
        {
            Log encoding = new(), decoding = new();
            byte[] file = Omk.Encode(picture, Quick with { Target = target, Progress = encoding });
            Omk.Decode(file, new() { Progress = decoding });
            Assert.All([encoding, decoding], log => Assert.Equal([.. log.Order().SkipLast(1), 1], log));

            var cancelled = new CancellationToken(canceled: true);
            Assert.Throws<OperationCanceledException>(() => Omk.Encode(picture, Quick with { Target = target }, cancelled));
            Assert.Throws<OperationCanceledException>(() => Omk.Decode(file, null, cancelled));
        }
    }

    private static int[] Channel(Picture picture, int channel) =>
    [
        .. Enumerable.Range(0, picture.Info.Width * picture.Info.Height)
            .Select(i => picture[i % picture.Info.Width, i / picture.Info.Width, channel]),
    ];

    private static FlatDictionary WithId(uint id)
    {
        byte[] bytes = FlatDictionary.BuiltIn.Content.Bytes.ToArray();
        BitConverter.GetBytes(id).CopyTo(bytes, IdAt);
        return new(new DictionaryContent(bytes, verify: false));
    }

    private sealed class Log : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
