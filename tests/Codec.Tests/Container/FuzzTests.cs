using System.Globalization;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Tests.Screens;

namespace OmegaK.Codec.Tests.Container;

/// <summary>OMK_FUZZ_COUNT sets how many files are tried; a tenth as many dictionaries are.</summary>
public class FuzzTests
{
    private static readonly int Count =
        int.Parse(Environment.GetEnvironmentVariable("OMK_FUZZ_COUNT") ?? "1000", CultureInfo.InvariantCulture);

    private static readonly DecoderOptions Small = new() { MaxPixels = 100_000, Threads = 1 };

    private static readonly EncoderOptions Lossy = new() { Effort = 1, TileSide = 64, Threads = 1 };

    [Fact]
    public async Task A_mutated_file_gives_a_picture_or_a_refusal()
    {
        byte[][] files = Files();
        await AssertBothOutcomes(Count, seed =>
        {
            byte[] file = new Mutator(seed).Mutate(files[seed % files.Length]);
            Outcome(() => Omk.Identify(new Pipe(file), verify: true));
            return Outcome(() => Omk.Decode(file, Small));
        });
    }

    [Fact]
    public async Task A_mutated_dictionary_gives_a_picture_or_a_refusal()
    {
        Picture picture = Pictures.Photo(new(40, 24));
        byte[] file = Omk.Encode(picture, Lossy);
        ReadOnlyMemory<byte> sound = FlatDictionary.BuiltIn.Content.Bytes;
        byte[] bytes = new byte[sound.Length];
        await AssertBothOutcomes(Count / 10, seed =>
        {
            // The counts are at the start, and the layers of restoration at the end.
            sound.CopyTo(bytes);
            Range part = (seed % 4) switch { 0 => ..64, 1 => ..20_000, 2 => ^40_000.., _ => .. };
            new Mutator(seed).Scramble(bytes.AsSpan(part), longest: bytes.Length);
            return Outcome(() =>
            {
                // Not verifying is as good as a mended checksum, and lets the file go on naming this dictionary.
                var dictionary = new FlatDictionary(new DictionaryContent(bytes, verify: false));
                Outcome(() => Omk.Decode(file, Small with { Dictionary = dictionary }));
                byte[] own = Omk.Encode(picture, Lossy with { Dictionary = dictionary, Effort = 2 });
                Omk.Decode(own, Small with { Dictionary = dictionary });
            });
        });
    }

    private static byte[][] Files()
    {
        EncoderOptions lossless = Lossy with { Target = Target.Lossless, Effort = 5 };
        var metadata = new PictureMetadata { Gamma = new byte[4], Xmp = new byte[200] };
        return
        [
            Omk.Encode(Pictures.Photo(new(33, 20)), Lossy),
            Omk.Encode(Pictures.Photo(new(70, 66)), Lossy with { Target = Target.Quality(20), Tune = Tune.Psnr }),
            Omk.Encode(Pictures.Photo(new(20, 17, 1, 16)), Lossy with { Target = Target.Quality(95) }),
            Omk.Encode(Pictures.Photo(new(24, 9, 4)), Lossy with { Effort = 3 }),
            Omk.Encode(Pictures.Photo(new(32, 32)), Lossy with { Dictionary = FlatDictionary.None, Clusters = 2 }),
            Omk.Encode(Pictures.Mixed(new(100, 16, 3, 16) { Metadata = Profiles.Cicp(9, 16) }), Lossy),
            Omk.Encode(Pictures.Paint(new(24, 9, 4) { Metadata = Profiles.Gamma(1) }, (x, y, _) => Math.Sin(x * y)), Lossy),
            Omk.Encode(Pictures.Mixed(new(100, 16, 3)), Lossy),
            Omk.Encode(Pictures.Photo(new(30, 20) { Metadata = metadata }), lossless),
            Omk.Encode(Pictures.Photo(new(17, 12, 2, 16)), lossless),
            Omk.Encode(Pictures.Text(new(70, 20, 4)), lossless),
            Omk.Encode(Pictures.Text(new(40, 24, 1), shades: 2), lossless),
            Omk.Encode(Pages.PixelArt(new(70, 30, 4), 3, 2, cut: 1), lossless),
            Omk.Encode(Pages.Text(new(90, 42, 2)), Lossy),
            Omk.Encode(Pages.WithPhoto(new(140, 100)), Lossy with { TileSide = 128 }),
        ];
    }

    private static bool Outcome(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (OmkException)
        {
            return false;
        }
    }

    // If nearly all were refused, the damage would not be reaching the code that it is meant to test.
    private static async Task AssertBothOutcomes(int count, Func<int, bool> isAccepted)
    {
        int accepted = 0;
        for (int seed = 0; seed < count; seed++)
        {
            Task<bool> run = Task.Run(() => isAccepted(seed)).WaitAsync(TimeSpan.FromMinutes(2));
            Exception? failure = await Record.ExceptionAsync(async () => accepted += await run ? 1 : 0);
            Assert.True(failure is null, $"Seed {seed}: {failure}");
        }

        Assert.InRange(accepted, count / 10, count - count / 10);
    }
}
