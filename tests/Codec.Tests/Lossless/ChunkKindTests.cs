using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Lossless;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Tests.Lossless;

public class ChunkKindTests
{
    private static readonly EncoderOptions Exact = new() { Target = Target.Lossless };
    private static readonly ChunkKind[] Kinds = [ChunkKind.Mixed, ChunkKind.Fixed, ChunkKind.Runs];

    [Theory]
    [MemberData(nameof(LosslessTests.Layouts), MemberType = typeof(LosslessTests))]
    public void Every_kind_of_chunk_holds_every_kind_of_picture(int channels, int bitDepth)
    {
        var info = new PictureInfo(100, 35, channels, bitDepth);
        var random = new Random(1);
        Picture extremes = Pictures.Paint(info, (_, _, _) => random.Next(8) == 0 ? random.NextDouble() : random.Next(2));
        Picture sparks = Pictures.Paint(info, (_, _, channel) => channel == 3 || random.Next(200) == 0 ? 1 : 0);
        foreach (Picture picture in new[] { Pictures.Photo(info), Pictures.Text(info), Pictures.Noise(info), extremes, sparks })
            RoundTrip(picture);
    }

    [Fact]
    public void Every_kind_of_chunk_holds_every_small_size()
    {
        int[] sides = [1, 2, 5, 6, 17];
        foreach ((int width, int height) in sides.SelectMany(_ => sides, (width, height) => (width, height)))
        {
            if (width * height > 1)
                RoundTrip(Pictures.Noise(new(width, height, 1 + (width + height) % 4, 16)));
        }
    }

    [Theory]
    [InlineData(1, 8, 3, 40)]
    [InlineData(2, 16, 30, 20)]
    [InlineData(3, 8, 90, 34)]
    [InlineData(4, 16, 20, 18)]
    public void The_kernels_of_fronts_match_their_plain_twin(int channels, int bitDepth, int width, int height)
    {
        var info = new PictureInfo(width, height, channels, bitDepth);
        foreach (Picture picture in new[] { Pictures.Photo(info), Pictures.Text(info), Pictures.Noise(info) })
        {
            ushort[] samples = TileSamples.Cut(picture, picture.Bounds, ..).Values;
            Assert.Equal(samples, PlainSkewedDecoder.Decode(Chunk(picture, ChunkKind.Mixed), info, isFixed: false).Values);
            Assert.Equal(samples, PlainSkewedDecoder.Decode(Chunk(picture, ChunkKind.Fixed), info, isFixed: true).Values);
        }
    }

    [Fact]
    public void A_damaged_chunk_is_refused_or_gives_a_picture()
    {
        var random = new Random(1);
        foreach ((ChunkKind kind, int bitDepth) in Kinds.SelectMany(_ => new[] { 8, 16 }, (kind, depth) => (kind, depth)))
        {
            Picture picture = Pictures.Mixed(new(90, 20, 3, bitDepth));
            byte[] sound = Chunk(picture, kind);
            int refused = 0;
            for (int trial = 0; trial < 100; trial++)
            {
                byte[] chunk = sound[..(trial % 5 == 0 ? 1 + random.Next(sound.Length) : sound.Length)];
                chunk[random.Next(trial % 2 == 0 ? chunk.Length : Math.Min(chunk.Length, 60))] ^= (byte)random.Next(1, 256);
                Exception? failure = Record.Exception(() => Omk.Decode(FileOf(picture.Info, kind, chunk)));
                Assert.True(failure is null or OmkException, failure?.ToString());
                refused += failure is null ? 0 : 1;
            }

            Assert.InRange(refused, 10, 100);
        }
    }

    [Fact]
    public void A_run_may_not_start_before_its_tile()
    {
        var encoder = new RangeEncoder();
        foreach (bool bit in new[] { false, true, false })
            encoder.Bit(Probability.One / 2, bit);
        byte[] file = FileOf(new(8, 8), ChunkKind.Runs, encoder.Finish());
        Assert.Contains("a run leaves its tile", Assert.Throws<OmkException>(() => Omk.Decode(file)).Message);
    }

    [Fact]
    public void A_kind_needs_its_feature_and_a_lossless_file()
    {
        Picture photo = Pictures.Photo(new(20, 20));
        var tile = new CodedTile(IsLossless: true, Chunk(photo, ChunkKind.Fixed)) { Kind = ChunkKind.Fixed };
        FileHeader header = FileHeader.For(photo.Info, 64);
        foreach (FileHeader unsuited in new[]
        {
            header with { Features = Features.Screens }, header with { Features = Features.ChunkKinds, Lossy = [] },
        })
        {
            var file = new MemoryStream();
            var writer = new CheckedWriter(file);
            unsuited.Write(writer);
            tile.Write(writer);
            var reader = new ContainerReader(new MemoryStream(file.ToArray()));
            Assert.Contains("prefix", Assert.Throws<OmkException>(() => reader.ReadTile(0)).Message);
        }
    }

    [Theory]
    [InlineData(false, 1, (int)ChunkKind.Fixed)]
    [InlineData(false, 2, (int)ChunkKind.Mixed)]
    [InlineData(true, 1, (int)ChunkKind.Runs)]
    [InlineData(true, 2, (int)ChunkKind.Serial)]
    public void The_kind_follows_the_picture_and_effort_and_format_1_has_only_one(bool isText, int effort, int kind)
    {
        Picture picture = isText ? Pictures.Text(new(200, 200)) : Pictures.Photo(new(200, 200));
        foreach ((int format, ChunkKind expected) in new[] { (2, (ChunkKind)kind), (1, ChunkKind.Serial) })
        {
            byte[] file = Omk.Encode(picture, Exact with { Effort = effort, FormatVersion = format });
            var reader = new ContainerReader(new MemoryStream(file));
            Assert.Equal((expected == ChunkKind.Serial ? 1 : 2, expected), (reader.Header.Version, reader.ReadTile(0).Kind));
            Pictures.AssertSame(picture, Omk.Decode(file));
        }
    }

    [Fact]
    public void A_mixed_chunk_is_about_as_small_as_a_serial_one()
    {
        Picture photo = Pictures.Photo(new(200, 200));
        int Bytes(int format) => Omk.Encode(photo, Exact with { Effort = 2, FormatVersion = format }).Length;
        Assert.InRange(Bytes(2), 0, 1.01 * Bytes(1));
    }

    [Fact]
    public void Tiles_of_several_kinds_share_a_file_and_can_be_cropped()
    {
        var info = new PictureInfo(200, 150, 4);
        Picture photo = Pictures.Photo(info);
        Picture picture = Pictures.Paint(info, (x, y, c) => x < 64 ? (x + 2 * y) % 7 / 5 : photo[x, y, c == 3 ? 3 : 0] / 255.0);
        byte[] file = Omk.Encode(picture, Exact with { Effort = 1, TileSide = 64 });
        var reader = new ContainerReader(new MemoryStream(file));
        ChunkKind[] kinds = [.. Enumerable.Range(0, 4).Select(index => reader.ReadTile(index).Kind)];
        Assert.Equal([ChunkKind.Runs, ChunkKind.Fixed, ChunkKind.Fixed, ChunkKind.Serial], kinds);
        Pictures.AssertSame(picture, Omk.Decode(file));
        var area = new Rectangle(50, 21, 100, 70);
        Pictures.AssertSame(Pictures.Cut(picture, area), Omk.Decode(file, new DecoderOptions { Crop = area }));
    }

    private static void RoundTrip(Picture picture) =>
        Assert.All(Kinds, kind => Pictures.AssertSame(picture, Omk.Decode(FileOf(picture.Info, kind, Chunk(picture, kind)))));

    private static byte[] FileOf(PictureInfo info, ChunkKind kind, byte[] chunk) =>
        ContainerWriter.ToBytes(FileHeader.For(info, 1024), [new(IsLossless: true, chunk) { Kind = kind }]);

    /// <summary>A chunk of a kind that the encoder might not choose, with several labels however small the picture.</summary>
    private static byte[] Chunk(Picture picture, ChunkKind kind)
    {
        var tile = TileSamples.Cut(picture, picture.Bounds, ..);
        if (kind == ChunkKind.Runs)
            return new RunSearch(tile).Encode(default);
        ValueMap map = ValueSurvey.Choose(tile);
        TileSamples ranks = map.ToRanks(tile);
        TileModel model = new PredictorClustering(ranks, isNew: null, effort: 3).Fit(default);
        var predictors = new Predictors(ranks.Channels, count: 3, pixels: 32, coarseness: 3);
        var random = new Random(1);
        for (int i = 0; i < predictors.Count * ranks.Channels; i++)
        {
            int[] steps = [.. Enumerable.Range(0, predictors.TapCount(i % ranks.Channels)).Select(_ => random.Next(-3, 5))];
            predictors.Set(i / ranks.Channels, i % ranks.Channels, steps);
        }

        random.GetItems([0, 1, 2], model.Labels.Labels.AsSpan());
        return SkewedTile.Write(map, ranks, model with { Predictors = predictors }, kind == ChunkKind.Fixed, default);
    }
}
