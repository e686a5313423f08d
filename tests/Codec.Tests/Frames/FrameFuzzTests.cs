using System.Drawing;
using System.Globalization;
using OmegaK.Codec.Container;
using OmegaK.Codec.Frames;
using OmegaK.Codec.Runtime;
using OmegaK.Codec.Tests.Container;
using static OmegaK.Codec.Tests.Frames.Films;

namespace OmegaK.Codec.Tests.Frames;

/// <summary>OMK_FUZZ_COUNT sets how many files are tried.</summary>
public class FrameFuzzTests
{
    private static readonly int Count =
        int.Parse(Environment.GetEnvironmentVariable("OMK_FUZZ_COUNT") ?? "1000", CultureInfo.InvariantCulture);

    private static readonly PictureInfo Tiny = new(36, 24);

    [Fact]
    public void A_mutated_frame_gives_a_picture_or_a_refusal()
    {
        byte[][] files =
        [
            Encode(Of(AnimationTests.RandomEdits(Tiny, 4)), Exact), Encode(Of(Crossing(Tiny, 2)), Rough),
            Encode(Of(AnimationTests.RandomEdits(Tiny with { Channels = 2, BitDepth = 16 }, 3)), Rough),
        ];
        int accepted = 0;
        for (int seed = 0; seed < Count; seed++)
        {
            var mutator = new Mutator(seed);
            byte[] file = Rewritten(files[seed % files.Length], (index, bytes) =>
            {
                var change = FrameChange.Parse(bytes, new(Tiny.Width, Tiny.Height), MemoryBudget.Unlimited);
                if (seed % 4 == 0 && change.Patches is [var first, .. var rest])
                {
                    Patch[] patches = [first with { File = mutator.Mutate(first.File) }, .. rest];
                    return (change with { Patches = patches }).ToBytes(new(Tiny.Width, Tiny.Height));
                }

                // The plan is at the start, and the patches after it have checksums of their own.
                if (index == 1 + seed % 5 % 3)
                    mutator.Scramble(bytes.AsSpan(0, bytes.Length == 0 ? 0 : Math.Min(bytes[0] + 2, bytes.Length)), longest: 4);
                return bytes;
            });
            Exception failure = Record.Exception(() => Decode(file, new() { Threads = 1 }));
            Assert.True(failure is null or OmkException, $"Seed {seed}: {failure}");
            accepted += failure is null ? 1 : 0;
        }

        Assert.InRange(accepted, Count / 10, Count - Count / 10);
    }

    [Fact]
    public void Any_cut_or_changed_byte_is_refused()
    {
        byte[] file = Encode(Of(Pictures.Solid(Tiny), Pictures.Text(Tiny), Pictures.Text(Tiny)), Exact);
        Assert.Throws<OmkException>(() => Decode([.. file, 0]));
        for (int at = 0; at < file.Length; at++)
        {
            byte[] changed = [.. file[..at], (byte)(file[at] ^ 16), .. file[(at + 1)..]];
            Assert.Throws<OmkException>(() => Omk.Identify(new MemoryStream(changed), verify: true));
            Assert.Throws<OmkException>(() => Decode(changed));
            Assert.Throws<OmkException>(() => Omk.Decode(file.AsSpan(0, at)));
        }
    }

    [Fact]
    public void A_patch_must_be_a_plain_still_picture_that_fits()
    {
        byte[] sound = Encode(Of(Pictures.Solid(Tiny), Pictures.Solid(Tiny)), Exact);
        byte[] With(params byte[][] patches) => Rewritten(sound, (_, _) => new FrameChange(
            new(new(Point.Empty, new(36, 24)), []),
            [.. patches.Select(patch => new Patch(Point.Empty, PatchKind.Whole, 0, patch))]).ToBytes(new(36, 24)));
        byte[] Still(PictureInfo info, EncoderOptions options) => Omk.Encode(Pictures.Photo(info), options);
        byte[] plain = Still(Tiny, Exact);
        Pictures.AssertSame(Pictures.Photo(Tiny), Decode(With(plain))[1]);
        byte[][] wrong =
        [
            With(sound), With(plain, plain), With(Still(Tiny, Rough)), With(Still(Tiny with { Width = 37 }, Exact)),
            With(Still(Tiny with { Channels = 4 }, Exact)), With(Still(Tiny with { Metadata = Profiles.Gamma(1) }, Exact)),
        ];
        Assert.All(wrong, file => Assert.Contains("patch", Assert.Throws<OmkException>(() => Decode(file)).Message));
    }

    /// <summary>Edits each later frame's change, and mends its checksum.</summary>
    private static byte[] Rewritten(byte[] file, Func<int, byte[], byte[]> edit)
    {
        var container = new ContainerReader(new MemoryStream(file));
        container.Frames.AreWanted = true;
        container.Finish();
        var edited = new MemoryStream();
        edited.Write(file, 0, (int)container.Position);
        var writer = new CheckedWriter(edited);
        for (int index = 1; index < container.Header.Timeline.Frames; index++)
        {
            (TimeSpan duration, byte[] change) = container.Frames.Read();
            FrameRecords.Write(writer, container.Header, index, duration, edit(index, change));
        }

        return edited.ToArray();
    }
}
