using OmegaK.Codec;
using OmegaK.ImageSharp.Frames;
using OmegaK.ImageSharp.Png;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using static OmegaK.ImageSharp.Tests.Reels;

namespace OmegaK.ImageSharp.Tests;

public sealed class AnimationTests
{
    private const Disposal Keep = Disposal.Keep, Restore = Disposal.Restore;

    [Fact]
    public void The_three_formats_compose_alike_and_keep_their_timing()
    {
        foreach (OmkAnimation animation in OfEachFormat(Common).Select(file => Open(file)))
        {
            Assert.Equal(["rrrr", "rrgr", "rb.."], Spelled(animation));
            Assert.Equal([10, 20, 30], animation.Frames.Select(frame => frame.Duration.TotalMilliseconds));
            Assert.Equal(3, animation.Plays);
        }

        Assert.Equal((1, 0), (Open(Reels.Gif(repeats: null, Common)).Plays, Open(Reels.Gif(repeats: 0, Common)).Plays));
    }

    [Fact]
    public void Restoring_brings_back_what_was_under_a_layer()
    {
        (int, string, Disposal, Blend)[] layers =
        [
            (0, "rrrr", Restore, Blend.Over), (0, "gg", Keep, Blend.Over),
            (1, "bb", Restore, Blend.Over), (3, "r", Keep, Blend.Over),
        ];
        Assert.All(OfEachFormat(layers)[..2], file => Assert.Equal(["rrrr", "gg..", "gbb.", "gg.r"], Spelled(Open(file))));
    }

    [Fact]
    public void Translucent_layers_blend_or_replace()
    {
        (int, string, Disposal, Blend)[] layers =
            [(0, "rH.r", Keep, Blend.Over), (0, "hhh.", Keep, Blend.Over), (2, ".h", Keep, Blend.Replace)];
        Assert.Equal(
            ["rH.r", "(155 0 78 255)(76 0 124 161)hr", "(155 0 78 255)(76 0 124 161).h"], Spelled(Open(Apng(false, layers))));
        Assert.Equal(
            ["rH.r", "(154 0 78 255)(74 0 124 160)(0 0 199 100)r", "(154 0 78 255)(74 0 124 160).h"],
            Spelled(Open(Reels.WebP(layers))));
    }

    [Fact]
    public void An_animation_that_is_never_seen_through_has_no_alpha()
    {
        OmkAnimation animation = Open(
            Reels.Gif(0, (0, "rrrr", Disposal.Clear, Blend.Over), (0, "gggg", Keep, Blend.Over), (0, ".b", Keep, Blend.Over)));
        Assert.Equal(3, animation.Info.Channels);
        Assert.Equal(["rrrr", "gggg", "gbgg"], Spelled(animation));
    }

    [Fact]
    public void What_no_frame_shows_is_named_as_dropped()
    {
        List<string> dropped = [];
        string[] Frames(byte[] file) => Spelled(Open(file, new() { Warn = loss => dropped.AddRange(loss.Names) }));
        Assert.Equal(["rrrr", "rrgr", "rb.."], Frames(Apng(hidesDefault: true, Common)));
        Assert.Equal(["rrrr", "rrrg"], Frames(Reels.Gif(0, Common[0], (3, "gb", Keep, Blend.Over))));
        Assert.Equal(["defaultImage", "outside"], dropped);
    }

    [Fact]
    public void One_image_is_no_animation() => Assert.All(
        [.. OfEachFormat(Common[0]), Specimens.Of("BMP")[0]], file => Assert.Null(Open(file)));

    [Fact]
    public void A_file_beyond_a_limit_or_cut_short_is_refused_when_it_is_opened()
    {
        foreach (byte[] file in OfEachFormat(Common))
        {
            Assert.Contains("--max-pixels", Assert.Throws<OmkException>(() => Open(file, new() { MaxPixels = 11 })).Message);
            Assert.Throws<OmkException>(() => Open(file[..^4]));
        }

        byte[] one = Reels.Gif(null, Common[0]), image = one[25..^1];
        byte[] many = [.. one[..25], .. Enumerable.Repeat(image, 100_001).SelectMany(bytes => bytes)];
        Assert.Contains("100,000 frames", Assert.Throws<OmkException>(() => Open(many)).Message);
    }

    [Theory]
    [InlineData(1, 8)]
    [InlineData(2, 16)]
    [InlineData(4, 8)]
    public void Animated_PNG_holds_any_animation_exactly(int channels, int bitDepth)
    {
        var info = new PictureInfo(9, 7, channels, bitDepth);
        Picture[] frames =
            [.. Enumerable.Range(0, 4).Select(n => Pictures.Draw(info, (x, y, c) => x == n / 2 + 3 && y > 2 ? 0 : 9 * x + c))];
        TimeSpan[] times =
            [TimeSpan.FromSeconds(1.0 / 30), TimeSpan.Zero, TimeSpan.FromSeconds(65_535), TimeSpan.FromMilliseconds(1001)];
        List<string> dropped = [];
        var timed = frames.Zip(times, (frame, time) => new OmkFrame(frame, time));
        var animation = new OmkAnimation(info, 4, timed) { Plays = 70_000 };
        OmkAnimation back = Open(Written(animation, ImageFormat.Png, dropped));
        Assert.All(frames.Zip(back.Frames), pair => Pictures.AssertSame(pair.First, pair.Second.Picture));
        Assert.Equal(times, back.Frames.Select(frame => frame.Duration));
        Assert.Equal((70_000, 0), (back.Plays, dropped.Count));
        Assert.Equal((1, 30, true), ApngControl.Fraction(times[0]));
    }

    [Fact]
    public void A_GIF_comes_back_exactly_with_pixels_that_turn_transparent()
    {
        List<string> dropped = [];
        OmkAnimation back = Open(Written(Open(Reels.Gif(repeats: 4, Common)), ImageFormat.Gif, dropped));
        Assert.Equal(["rrrr", "rrgr", "rb.."], Spelled(back));
        Assert.Equal([10, 20, 30], back.Frames.Select(frame => frame.Duration.TotalMilliseconds));
        Assert.Equal((5, 0), (back.Plays, dropped.Count));
    }

    [Fact]
    public void A_GIF_of_256_colours_is_exact_as_another_reader_sees_it()
    {
        // Enough noise to fill the table of codes more than once.
        var random = new Random(1);
        byte[] shades = new byte[120 * 100];
        random.NextBytes(shades);
        Picture picture = Pictures.Draw(new(120, 100), (x, y, c) => (byte)(shades[120 * y + x] * (2 * c + 1)));
        List<string> warnings = [];
        using var image = Image.Load<Rgb24>(Files.Write(picture, ImageFormat.Gif, warnings));
        byte[] samples = new byte[picture.Samples.Length];
        image.CopyPixelDataTo(samples);
        Assert.Equal(picture.Samples.ToArray(), samples);
        Assert.Empty(warnings);
    }

    [Fact]
    public void What_GIF_cannot_hold_is_rounded_with_a_warning()
    {
        Picture picture = Pictures.Draw(new(40, 30, 4), (x, y, c) => c switch { 0 => 5 * x, 1 => 7 * y, 2 => x + y, _ => 250 });
        List<string> dropped = [];
        OmkFrame frame = new(picture, TimeSpan.FromSeconds(1.0 / 30));
        OmkAnimation back = Open(Written(new(picture.Info, 3, [frame, frame, frame]), ImageFormat.Gif, dropped));
        Assert.Equal(["alpha", "colours", "durations"], dropped.Distinct().Order());
        Assert.Equal([30, 40, 30], back.Frames.Select(each => each.Duration.TotalMilliseconds));
        Assert.All(back.Frames, each => Pictures.AssertSame(picture, each.Picture, tolerance: 12));
    }

    [Fact]
    public void The_plug_in_loads_and_saves_every_frame_with_its_exact_timing()
    {
        OmkFormat.Register();
        var lossless = new EncoderOptions { Target = Target.Lossless };
        OmkAnimation source = Open(Apng(false, Common));
        var third = TimeSpan.FromSeconds(1.0 / 30);
        using MemoryStream file = new(), saved = new();
        var frames = source.Frames.Select(frame => frame with { Duration = third });
        Omk.EncodeAnimation(new(source.Info, 3, frames) { Plays = 2 }, file, lossless);
        using Image image = Image.Load(file.ToArray());
        Assert.Equal([3, 3, 3], image.Frames.Select(frame => frame.Metadata.GetGifMetadata().FrameDelay));
        image.Frames[1].Metadata.GetGifMetadata().FrameDelay = 50;
        image.SaveAsOmk(saved, lossless);

        OmkAnimation back = Omk.OpenAnimation(new MemoryStream(saved.ToArray()));
        Assert.Equal(["rrrr", "rrgr", "rb.."], Spelled(back));
        Assert.Equal([third, TimeSpan.FromSeconds(0.5), third], back.Frames.Select(frame => frame.Duration));
        Assert.Equal(2, back.Plays);
    }
}
