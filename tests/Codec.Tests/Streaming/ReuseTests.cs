using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Runtime;
using OmegaK.Codec.Streaming;
using OmegaK.Codec.Tests.Jpeg;
using OmegaK.Codec.Tests.Screens;

namespace OmegaK.Codec.Tests.Streaming;

/// <summary>These run alone, since any other decode takes from the same shelf.</summary>
[CollectionDefinition(nameof(ReuseTests), DisableParallelization = true)]
[Collection(nameof(ReuseTests))]
public class ReuseTests
{
    private static readonly DecoderOptions OneThread = new() { Threads = 1 };

    // They are of two sizes, so that each finds the buffers of the others.
    private static readonly Lazy<byte[][]> Kinds = new(() =>
    {
        var info = new PictureInfo(150, 100);
        var lossy = new EncoderOptions { Effort = 1, TileSide = 64 };
        EncoderOptions lossless = lossy with { Target = Target.Lossless, Effort = 5 };
        return
        [
            Omk.Encode(Pictures.Noise(info), lossy),
            Omk.Encode(Pictures.Photo(info), lossy with { Effort = 5 }),
            Omk.Encode(Pictures.Photo(info), lossy with { Tune = Tune.Psnr }),
            Omk.Encode(Pictures.Photo(info), lossy with { FormatVersion = 1 }),
            Omk.Encode(Pictures.Photo(info with { Channels = 1 }), lossy),
            Omk.Encode(Pictures.Mixed(info with { Channels = 4 }), lossy),
            Omk.Encode(Pictures.Photo(info), lossless),
            Omk.Encode(Pictures.Text(info), lossless),
            Omk.Encode(Pictures.Photo(info), lossless with { FormatVersion = 1 }),
            Omk.Encode(Pictures.Photo(info), lossless with { FastDecode = true }),
            Omk.Encode(Pictures.Text(info), lossless with { FastDecode = true }),
            Omk.Encode(Pages.Text(info), lossy with { Effort = 5 }),
            Omk.Encode(Pages.WithPhoto(info with { Channels = 4 }), lossy with { Effort = 5 }),
            Omk.Encode(Pictures.Photo(new(256, 128)), new() { Target = Target.Lossless }),
            Omk.Encode(Pictures.Photo(new(256, 128), seed: 2), new() { Target = Target.Lossless, Effort = 1 }),
        ];
    });

    [Theory]
    [InlineData("photo", false, 1, 48_000)]
    [InlineData("photo", true, 1, 200_000)]
    [InlineData("photo", true, 5, 200_000)]
    [InlineData("text", false, 5, 48_000)]
    [InlineData("text", true, 5, 100_000)]
    public void A_repeated_thumbnail_decode_allocates_little_beyond_the_picture(string kind, bool exact, int effort, int little)
    {
        Picture picture = kind == "photo" ? Pictures.Photo(new(256, 256)) : Pages.Text(new(256, 256));
        byte[] file = Omk.Encode(picture, new() { Target = exact ? Target.Lossless : Target.Quality(75), Effort = effort });
        Assert.InRange(AllocatedByAnotherDecode(file) - picture.Info.Bytes, 0, little + 2 * file.Length);
    }

    [Fact]
    public void A_repacked_JPEG_borrows_its_models_and_comes_back_after_any_other()
    {
        byte[][] jpegs =
            [.. Enumerable.Range(1, 3).Select(seed => new MadeJpeg(seed) { Segments = MadeJpeg.Exif(seed) }.ToBytes())];
        byte[][] files = [.. jpegs.Select(jpeg => Repacks.Repack(jpeg, new()))];
        Assert.InRange(AllocatedByAnotherDecode(files[0]), 0, 400_000);
        Assert.Equal(jpegs, files.Select(file => Repacks.Restore(file)));
    }

    [Fact]
    public void A_decode_after_any_other_gives_the_pixels_of_one_in_new_memory()
    {
        foreach (byte[] file in Kinds.Value)
        {
            Picture expected = InNewMemory(file);
            foreach (byte[] other in Kinds.Value)
            {
                Omk.Decode(other, OneThread);
                Pictures.AssertSame(expected, Omk.Decode(file, OneThread));
            }
        }
    }

    [Fact]
    public void Decodes_side_by_side_with_crops_and_cancelled_ones_keep_their_own_pixels()
    {
        byte[][] files = Kinds.Value;
        Picture[] expected = Array.ConvertAll(files, InNewMemory);
        var crop = new Rectangle(10, 5, 70, 20);
        Parallel.For(0, 8 * files.Length, new() { MaxDegreeOfParallelism = 4 }, i =>
        {
            (byte[] file, Picture whole) = (files[i % files.Length], expected[i % files.Length]);
            using var stop = new CancellationTokenSource();
            using PictureReader reader = Omk.OpenRead(new MemoryStream(file), new() { Threads = 2 }, stop.Token);
            stop.Cancel();
            Assert.ThrowsAny<OperationCanceledException>(reader.ReadAll);
            Pictures.AssertSame(whole.Cut(crop), Omk.Decode(file, new() { Crop = crop, Threads = 2 }));
            Pictures.AssertSame(whole, Omk.Decode(file, new() { Threads = 3 }));
        });
    }

    [Fact]
    public void A_damaged_tile_shows_nothing_of_an_earlier_picture()
    {
        static string Outcome(Func<Picture> decode)
        {
            try
            {
                return Convert.ToHexString(decode().Samples.Span);
            }
            catch (OmkException refusal)
            {
                return refusal.Message;
            }
        }

        var random = new Random(1);
        foreach (byte[] file in Kinds.Value)
        {
            var container = new ContainerReader(new MemoryStream(file));
            CodedTile[] tiles = [.. Enumerable.Range(0, container.Header.Grid.Count).Select(container.ReadTile)];
            if (tiles[^1].Chunk is { Length: > 0 } chunk)
                random.NextBytes(chunk.AsSpan(chunk.Length * 3 / 4));
            byte[] damaged = ContainerWriter.ToBytes(container.Header, tiles);
            Omk.Decode(Kinds.Value[0], OneThread);
            Omk.Decode(file, OneThread);
            Assert.Equal(Outcome(() => InNewMemory(damaged)), Outcome(() => Omk.Decode(damaged, OneThread)));
        }
    }

    private static long AllocatedByAnotherDecode(byte[] file)
    {
        Omk.Decode(file, OneThread);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Omk.Decode(file, OneThread);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    // The encoder's own decoder borrows nothing.
    private static Picture InNewMemory(byte[] file)
    {
        using var decoder = FileDecoder.Open(file, FlatDictionary.BuiltIn, new Job(1, null, CancellationToken.None));
        return decoder.ReadAll();
    }
}
