using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Frames;
using OmegaK.Codec.Metrics;
using static OmegaK.Codec.Tests.Frames.Films;

namespace OmegaK.Codec.Tests.Frames;

public class AnimationTests
{
    private static readonly PictureInfo Small = new(96, 64);

    [Theory]
    [InlineData(1, 8)]
    [InlineData(2, 16)]
    [InlineData(3, 8)]
    [InlineData(3, 16)]
    [InlineData(4, 8)]
    public void Random_edits_come_back_exactly(int channels, int bitDepth)
    {
        Picture[] frames = RandomEdits(new(70, 45, channels, bitDepth), count: 25);
        AssertSame(frames, Decode(Encode(Of(frames), Exact)));
    }

    [Theory]
    [InlineData(1, 8)]
    [InlineData(3, 16)]
    [InlineData(4, 8)]
    public void Random_edits_stay_close_at_a_high_quality(int channels, int bitDepth)
    {
        Picture[] frames = RandomEdits(new(70, 45, channels, bitDepth), count: 20);
        Picture[] back = Decode(Encode(Of(frames), Rough with { Target = Target.Quality(100), Tune = Tune.Psnr }));
        Assert.All(frames.Zip(back), pair => Assert.True(PixelError.Between(pair.First, pair.Second).Psnr > 42));
    }

    [Fact]
    public void Timing_and_metadata_are_kept_and_the_first_frame_is_the_picture()
    {
        Picture[] frames = Crossing(Small, 3);
        PictureInfo info = Small with { Metadata = new() { Xmp = "<x/>"u8.ToArray() } };
        TimeSpan[] durations = [TimeSpan.FromSeconds(1.0 / 30), TimeSpan.Zero, TimeSpan.FromSeconds(65_535)];
        var timed = frames.Zip(durations, (frame, time) => new OmkFrame(frame, time));
        byte[] file = Encode(new(info, 3, timed) { Plays = 7 }, Exact);

        OmkAnimation back = Omk.OpenAnimation(new MemoryStream(file));
        Assert.Equal((3, 7), (back.FrameCount, back.Plays));
        Assert.Equal("<x/>"u8, back.Info.Metadata.Xmp.Span);
        Assert.Equal(durations, back.Frames.Select(frame => frame.Duration));
        AssertSame(frames, [.. back.Frames.Select(frame => frame.Picture)]);
        Pictures.AssertSame(frames[0], Omk.Decode(file));
        OmkFileInfo facts = Omk.Identify(new Pipe(file), verify: true);
        Assert.Equal((2, 3, 7, true), (facts.FormatVersion, facts.FrameCount, facts.Plays, facts.Lossless));
        Assert.Equal((durations[0] + durations[2], file.Length), (facts.Duration, facts.Bytes.Values.Sum()));
    }

    [Fact]
    public void One_frame_is_a_still_picture_and_the_reverse()
    {
        Picture picture = Pictures.Photo(Small);
        byte[] file = Encode(Of(picture), Exact);
        Assert.Equal(Omk.Encode(picture, Exact), file);
        AssertSame([picture], Decode(file));
    }

    [Fact]
    public void A_frame_that_repeats_takes_only_its_record()
    {
        Picture picture = Pictures.Photo(Small);
        OmkFrame frame = new(picture, TimeSpan.FromMilliseconds(40));
        Assert.Equal(2 * 6, LaterBytes(Encode(new(Small, 3, [frame, frame, frame]), Exact)));
    }

    [Fact]
    public void A_sprite_and_what_it_uncovers_are_not_coded_again()
    {
        // The photo under the sprite's first place is all that is new. Coding the sprite again would take 1,440 bytes a frame,
        // and the 191 pixels that it uncovers about 380. A solid sprite has nothing to be found by, so its edge is painted.
        Picture[] frames = Crossing(Small, 10);
        Assert.InRange(LaterBytes(Encode(Of(frames), Exact)), 1, 1500);
        Picture solid = Pictures.Solid(new(24, 20));
        Assert.InRange(LaterBytes(Encode(Of(Crossing(Small, 10, _ => solid)), Exact)), 1, 9 * 380 / 2);
    }

    [Fact]
    public void A_scroll_codes_only_the_rows_that_come_in()
    {
        Picture page = Pictures.Noise(new(80, 200));
        Picture[] frames = [.. Enumerable.Range(0, 4).Select(index => page.Copy(new(0, 5 * index, 80, 100)))];
        byte[] file = Encode(Of(frames), Exact);
        AssertSame(frames, Decode(file));
        Assert.InRange(LaterBytes(file), 3 * 5 * 80 * 3, 3 * 5 * 80 * 3 * 1.25);
    }

    [Fact]
    public void Still_areas_of_a_lossy_animation_do_not_change()
    {
        Picture[] frames = Crossing(Small, 8, index => Pictures.Photo(new(24, 20), seed: index));
        byte[] file = Encode(Of(frames), Rough with { Target = Target.Quality(40) });
        Picture[] back = Decode(file);
        Assert.False(Omk.Identify(new MemoryStream(file)).Lossless);
        for (int index = 1; index < frames.Length; index++)
        {
            Rectangle changed = back[index - 1].ChangedIn(back[index]);
            Assert.False(changed.IsEmpty);
            Rectangle swept = Rectangle.Union(SpriteAt(index - 1), SpriteAt(index));
            Assert.True(Rectangle.Inflate(swept, Ghosts.Reach, Ghosts.Reach).Contains(changed));
        }
    }

    [Fact]
    public void A_bright_thing_leaves_no_outline_on_a_dark_ground()
    {
        Picture noise = Pictures.Noise(Small);
        double Ground(int x, int y, int channel) => 0.1 + noise[x, y, channel] / 25_500.0;
        Picture disc = Pictures.Paint(Small, (x, y, c) => double.Hypot(x - 30, y - 30) < 21 ? 0.9 - 0.3 * c : Ground(x, y, c));
        Picture ground = Pictures.Paint(Small, Ground);
        Picture[] back = Decode(Encode(Of(disc, ground), Rough with { Target = Target.Quality(50) }));
        (int ringing, int left) = (PixelError.Between(disc, back[0]).Largest, PixelError.Between(ground, back[1]).Largest);
        Assert.True(ringing > 60 && left < 30, $"The largest errors are {ringing} and {left}.");
    }

    [Fact]
    public void Faint_noise_is_held_still_but_a_faint_line_is_not()
    {
        Picture photo = Pictures.Photo(Small);
        var random = new Random(1);
        Picture Noisy() => Pictures.Paint(Small, (x, y, channel) => (photo[x, y, channel] + random.Next(-1, 2)) / 255.0);
        Picture[] back = Decode(Encode(Of(Noisy(), Noisy(), Noisy()), Rough));
        AssertSame([back[0], back[0], back[0]], back);

        Picture Lined(int line) => Pictures.Paint(Small, (x, _, _) => (x == line ? 196 : 200) / 255.0);
        back = Decode(Encode(Of(Lined(10), Lined(50)), Rough));
        Assert.NotEqual(back[0].Samples.ToArray(), back[1].Samples.ToArray());
    }

    [Fact]
    public void Error_does_not_build_up_over_a_long_pan_or_a_slow_fade()
    {
        Picture wide = Pictures.Photo(new(200, 32));
        Picture[] pan = [.. Enumerable.Range(0, 40).Select(index => wide.Copy(new(3 * index, 0, 48, 32)))];
        Picture[] fade =
        [
            .. Enumerable.Range(0, 40).Select(n => Pictures.Paint(pan[0].Info, (x, y, c) => pan[0][x, y, c] / 255.0 + n / 1e3)),
        ];
        foreach (Picture[] frames in new[] { pan, fade })
        {
            double[] psnrs = [.. frames.Zip(Decode(Encode(Of(frames), Rough)), (a, b) => PixelError.Between(a, b).Psnr)];
            Assert.InRange(psnrs.Min(), psnrs[0] - 1.5, 100);
        }
    }

    [Fact]
    public void A_target_holds_for_every_frame()
    {
        Picture Waves(double pitch) =>
            Pictures.Paint(new(48, 32), (x, y, c) => 0.5 + 0.3 * Math.Sin(pitch * x + c) * Math.Cos(0.01 * y * y + c));
        Picture[] frames = [Pictures.Solid(new(48, 32)), Waves(0.7), Waves(0.2)];
        double Worst(Target target, Func<Picture, Picture, double> measure) =>
            frames.Zip(Decode(Encode(Of(frames), Rough with { Target = target })), measure).Min();
        Assert.InRange(Worst(Target.Psnr(38), (a, b) => PixelError.Between(a, b).Psnr), 38, 38.5);

        // The score of so small a picture jumps by several points from one quality to the next.
        Assert.InRange(Worst(Target.Score(70), (a, b) => new Ssimulacra2(a, 1).Score(b)), 70, 80);
        Assert.Equal(double.PositiveInfinity, Worst(Target.Psnr(90), (a, b) => PixelError.Between(a, b).Psnr));
    }

    [Fact]
    public void A_size_holds_for_the_whole_file()
    {
        OmkAnimation animation = Of([.. Enumerable.Range(0, 3).Select(index => Pictures.Photo(new(48, 32), index))]);
        byte[] Within(int bytes) => Encode(animation, Rough with { Target = Target.Size(bytes) });
        Assert.InRange(Within(1200).Length, 1060, 1200);
        Assert.True(Omk.Identify(new MemoryStream(Within(100_000))).Lossless);
        Assert.Contains("does not fit in 30 bytes", Assert.Throws<OmkException>(() => Within(30)).Message);
    }

    [Fact]
    public void The_bytes_do_not_depend_on_the_threads_and_a_crop_matches_the_whole()
    {
        OmkAnimation animation = Of(RandomEdits(new(150, 70), count: 5));
        byte[] file = Encode(animation, Rough with { TileSide = 64 });
        Assert.Equal(file, Encode(animation, Rough with { TileSide = 64, Threads = 3 }));
        var crop = new Rectangle(60, 9, 31, 50);
        AssertSame([.. Decode(file).Select(frame => frame.Copy(crop))], Decode(file, new() { Crop = crop }));
    }

    [Fact]
    public void Memory_does_not_grow_with_the_frames()
    {
        // The frames together are twice the limit.
        const int Count = 1000, Limit = 9_000_000;
        Picture[] two = [Pictures.Solid(Small), Pictures.Paint(Small, (x, y, _) => x < 4 && y < 4 ? 0 : 0.8)];
        var frames = Enumerable.Range(0, Count).Select(index => new OmkFrame(two[index / 25 % 2], TimeSpan.Zero));
        byte[] file = Encode(new(Small, Count, frames), Exact with { MaxMemory = Limit });
        Assert.Equal(Count, Omk.OpenAnimation(new Pipe(file), new() { MaxMemory = Limit }).Frames.Count());
        Assert.Contains("--max-memory", Assert.Throws<OmkException>(() => Decode(file, new() { MaxMemory = 50_000 })).Message);
    }

    [Fact]
    public void Too_many_frames_or_pixels_are_refused_before_any_is_made()
    {
        IEnumerable<OmkFrame> never = Enumerable.Range(0, 1).Select<int, OmkFrame>(_ => throw new InvalidOperationException());
        Assert.Contains("100,000 frames", Assert.Throws<OmkException>(() => Encode(new(Small, 100_001, never), Rough)).Message);
        Assert.Throws<OmkException>(() => Encode(new(new(10_000, 10_000), 2, never), Rough));

        // The header alone is enough.
        var header = new MemoryStream();
        (FileHeader.For(new(4000, 4000), 1024) with { Timeline = new(63, 0, TimeSpan.Zero, null) }).Write(new(header));
        Assert.Contains("63 frames of 4000×4000", Assert.Throws<OmkException>(() => Decode(header.ToArray())).Message);
    }

    [Fact]
    public void Frames_that_are_not_as_the_animation_says_are_refused()
    {
        OmkFrame frame = new(Pictures.Solid(Small), TimeSpan.Zero);
        OmkFrame[][] wrong =
        [
            [], [frame], [frame, frame, frame], [frame, frame with { Picture = new(Small with { Channels = 4 }) }],
            [frame, frame with { Duration = TimeSpan.FromTicks(-1) }], [frame, frame with { Duration = TimeSpan.FromDays(1) }],
        ];
        Assert.All(wrong, frames => Assert.Throws<ArgumentException>(() => Encode(new(Small, 2, frames), Exact)));
    }

    /// <summary>Each frame is the last, or an older one, with a part scrolled, painted, speckled or left alone.</summary>
    internal static Picture[] RandomEdits(PictureInfo info, int count)
    {
        var random = new Random(info.Channels);
        List<Picture> frames = [Pictures.Photo(info)];
        while (frames.Count < count)
        {
            Picture frame = frames[random.Next(6) == 0 ? random.Next(frames.Count) : ^1].Copy(frames[0].Bounds);
            for (int edits = random.Next(4); edits > 0; edits--)
            {
                var size = new Size(random.Next(1, info.Width + 1), random.Next(1, info.Height + 1));
                Point Place() => new(random.Next(info.Width - size.Width + 1), random.Next(info.Height - size.Height + 1));
                PictureInfo part = info with { Width = size.Width, Height = size.Height };
                (Point place, int kind) = (Place(), random.Next(5));
                Picture pixels = kind switch
                {
                    0 => Pictures.Text(part, seed: edits),
                    1 => Pictures.Photo(part, frames.Count),
                    _ => frame.Copy(new(kind == 2 ? place : Place(), size)),
                };
                for (int speck = 0; kind == 2 && speck < size.Width * size.Height / 8; speck++)
                    random.NextBytes(pixels.Pixels(random.Next(size.Width), random.Next(size.Height)));
                frame.Paste(place, pixels, pixels.Bounds);
            }

            frames.Add(frame);
        }

        return [.. frames];
    }
}
