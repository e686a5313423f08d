using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.Restoration;
using OmegaK.Codec.Tests.Dictionaries;
using OmegaK.Codec.Tests.Kernels;
using OmegaK.Codec.Tests.Screens;

namespace OmegaK.Codec.Tests.Restoration;

public class SmoothingTests
{
    private const int HighEffort = 7;

    private static readonly FlatDictionary Noisy = MadeDictionary.WithNoisyRestoration();

    [Theory]
    [InlineData(131, 75, false, 0)]
    [InlineData(45, 75, true, 3)]
    [InlineData(270, 9, true, 0)]
    [InlineData(3, 1, true, 3)]
    public void Any_samples_and_weights_are_restored_as_the_format_says(int width, int height, bool twice, int tilt)
    {
        var random = new Random(width);
        var header = new LossyHeader(Noisy.Id, 15 * Fixed.Octave, Emphasis.Even with { LumaTilt = tilt }, true, false);
        Tile tile = RandomTile(random, new StepMap(width, height, header.LogStep));
        var filter = new TileFilter(version: 2);
        for (int plane = 0; plane < Planes.Count; plane++)
        {
            int most = plane == 1 ? 255 : 9;
            ((int[])[16 * random.Next(4, 32), .. random.Ints(filter.WeightCount - 1, -most, most)]).CopyTo(filter[plane]);
        }

        var plain = new PlainSmoother(tile, Noisy.Content.Smoothing[tilt == 0 ? 0 : 1], filter, twice);
        var smoother = new Smoother(Noisy.Content, header with { SmoothsTwice = twice }, isGrey: false);
        int seen = 0;
        smoother.Run(TiledPlanes.Of(tile), new(0, 0, width, height), filter, (left, y, count) =>
        {
            for (int plane = 0; plane < Planes.Count; plane++, seen += count)
            {
                short[] expected = [.. Enumerable.Range(left, count).Select(x => (short)plain.Restored(plane, x, y))];
                Assert.Equal(expected, smoother.Restored(plane, left, y, count));
            }
        });
        Assert.Equal(Planes.Count * width * height, seen);
    }

    [Theory]
    [InlineData(false, 3, false)]
    [InlineData(true, 3, false)]
    [InlineData(true, 1, false)]
    [InlineData(true, 3, true)]
    public void A_crop_matches_the_full_decode_across_small_tiles(bool twice, int channels, bool inked)
    {
        // A coarse step makes large blocks, which have seams.
        var info = new PictureInfo(203, 141, channels);
        var options =
            new EncoderOptions { Dictionary = Noisy, Effort = 2, TileSide = 64, Target = Target.Quality(30), Clusters = 0 };
        byte[] file = Omk.Encode(inked ? Pages.WithPhoto(info) : Pictures.Photo(info), options);
        Picture once = Omk.Decode(file, new() { Dictionary = Noisy });
        file = twice ? SmoothedTwice(file) : file;
        Picture full = Omk.Decode(file, new() { Dictionary = Noisy, Threads = 1 });
        Assert.Equal(!twice, once.Samples.Span.SequenceEqual(full.Samples.Span));
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            (int x, int y, int most) = (random.Next(info.Width), random.Next(info.Height), trial % 2 == 0 ? 6 : 150);
            var area = Rectangle.Intersect(new(x, y, random.Next(1, most), random.Next(1, most)), full.Bounds);
            Picture crop = Omk.Decode(file, new() { Dictionary = Noisy, Crop = area, Threads = 1 + trial % 3 });
            Pictures.AssertSame(full.Cut(area), crop);
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(HighEffort)]
    public void A_lossy_tile_does_not_err_beside_a_lossless_one_of_high_contrast(int effort)
    {
        Picture picture = Pictures.Mixed(new(128, 64));
        EncoderOptions options =
            new() { Target = Target.Quality(95), TileSide = 64, UsesPrefixes = false, Effort = effort, Clusters = 0 };
        byte[] file = Omk.Encode(picture, options);
        var reader = new ContainerReader(new MemoryStream(file));
        Assert.Equal((false, true), (reader.ReadTile(0).IsLossless, reader.ReadTile(1).IsLossless));

        Picture back = Omk.Decode(file);
        int[] Errors(int x) =>
            [.. Enumerable.Range(0, 3 * 64).Select(i => Math.Abs(back[x, i / 3, i % 3] - picture[x, i / 3, i % 3]))];
        int[] within = [.. Enumerable.Range(0, 56).SelectMany(Errors)];
        for (int x = 56; x < 64; x++)
        {
            Assert.InRange(Errors(x).Max(), 0, within.Max() + 1);
            Assert.InRange(Errors(x).Average(), 0, 1.4 * within.Average());
        }
    }

    [Theory]
    [InlineData(HighEffort - 1, false, 2, false)]
    [InlineData(HighEffort, false, 2, true)]
    [InlineData(HighEffort, true, 2, false)]
    [InlineData(HighEffort, false, 1, false)]
    public void A_high_effort_smooths_twice_unless_the_file_must_decode_fast(int effort, bool fast, int format, bool twice)
    {
        var options = new EncoderOptions { Effort = effort, FastDecode = fast, FormatVersion = format, Clusters = 0 };
        FileHeader header = new ContainerReader(new MemoryStream(Omk.Encode(Pictures.Photo(new(24, 16)), options))).Header;
        Assert.Equal(twice, StoredCodebook.ReadHeader(header).SmoothsTwice);
    }

    /// <summary>The blocks do not depend on the flag, so any file can be given it.</summary>
    private static byte[] SmoothedTwice(byte[] file)
    {
        var reader = new ContainerReader(new MemoryStream(file));
        CodedTile[] tiles = [.. Enumerable.Range(0, reader.Header.Grid.Count).Select(index => reader.ReadTile(index))];
        LossyHeader lossy = StoredCodebook.ReadHeader(reader.Header) with { SmoothsTwice = true };
        return ContainerWriter.ToBytes(reader.Header with { Lossy = lossy.ToBytes() }, tiles);
    }

    /// <summary>Blocks of every size, with steps and contrasts from the least to the most.</summary>
    private static Tile RandomTile(Random random, StepMap steps)
    {
        var tile = new Tile(steps);
        for (int at = 0; at < steps.Columns * steps.Rows; at++)
            steps[at % steps.Columns, at / steps.Columns] = random.Next(-StepMap.MaxNotches, StepMap.MaxNotches + 1);
        void Fill(Square square)
        {
            if (square.Scale > 0 && random.Next(2) == 0)
            {
                for (int quarter = 0; quarter < 4; quarter++)
                    Fill(square.Quarter(quarter));
                return;
            }

            tile.Cover(square, new Cell { Scale = (byte)square.Scale });
            int size = YCoCg.MaxSample >> random.Next(10);
            for (int row = 0; row < Planes.Count * square.Side; row++)
            {
                short[] samples = size == YCoCg.MaxSample ? random.Extremes(square.Side, size) : random.Shorts(square.Side, size);
                samples.CopyTo(tile.Samples.Row(row / square.Side, square.Y + row % square.Side)[square.X..]);
            }
        }

        for (int root = 0; root < tile.RootColumns * tile.RootRows; root++)
            Fill(Tile.Root(root % tile.RootColumns, root / tile.RootColumns));
        return tile;
    }
}
