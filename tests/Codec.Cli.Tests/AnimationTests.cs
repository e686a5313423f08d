using System.Text.Json;
using OmegaK.Codec;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Tests;

public sealed class AnimationTests : IDisposable
{
    private static readonly Picture[] Frames =
        [.. Enumerable.Range(0, 3).Select(index => Sandbox.Photo(60, 24).Copy(new(9 * index, 0, 40, 24)))];

    private readonly Sandbox _box = new();

    public AnimationTests() => _box.Write("in/a.png", Apng(Frames));

    public void Dispose() => _box.Dispose();

    [Fact]
    public void An_animation_goes_to_omk_and_back()
    {
        Assert.Contains("3 frames", _box.Run("encode ./in/a.png ./a.omk --lossless").Succeeded().Text);
        Assert.Contains("3 in 0.12 s, played 2 times", _box.Run("info ./a.omk --verify").Succeeded().Text);
        JsonElement info = _box.Run("info ./a.omk --json").Succeeded().Json;
        Assert.Equal((3, 2), (info.GetProperty("frames").GetInt32(), info.GetProperty("plays").GetInt32()));
        Assert.Empty(_box.Run("decode ./a.omk ./back.png").Succeeded().Error);
        Assert.Equal(_box.Read("in/a.png"), _box.Read("back.png"));

        // An .omk file is a source like any other.
        _box.Run("encode ./a.omk ./b.omk --psnr 35 --effort 1").Succeeded();
        _box.Run("decode ./b.omk ./b.gif").Succeeded();
        Assert.Equal(3, ImageFiles.OpenAnimation(new MemoryStream(_box.Read("b.gif")), new ReadOptions()).FrameCount);
        Assert.InRange(_box.Run("compare ./in/a.png ./b.omk --json").Succeeded().Json.GetProperty("psnr").GetDouble(), 35, 36);
    }

    [Fact]
    public void One_frame_can_be_asked_for_and_is_otherwise_a_loss()
    {
        _box.Run("encode ./in/a.png ./a.omk --lossless").Succeeded();
        Assert.Empty(_box.Run("decode ./a.omk ./2.png --frame 2 --crop 1,2,30,20").Succeeded().Error);
        Assert.Equal(Frames[2].Copy(new(1, 2, 30, 20)).Samples.ToArray(), Sandbox.Load(_box["2.png"]).Samples.ToArray());
        _box.Run("decode ./a.omk ./3.png --frame 3").Failed(1, "no frame 3", "last is 2");

        Outcome first = _box.Run("decode ./a.omk ./a.ppm --json").Succeeded();
        Assert.Contains("only the first of 3 frames", first.Error);
        Assert.Equal("frames", first.Json.GetProperty("dropped")[0].GetString());
        Assert.Equal(Frames[0].Samples.ToArray(), Sandbox.Load(_box["a.ppm"]).Samples.ToArray());

        _box.Run("encode ./a.omk ./first.omk --lossless --first-frame").Succeeded();
        Assert.Equal(Sandbox.Lossless(Frames[0]), _box.Read("first.omk"));
        _box.Run("report ./a.omk").Failed(1, "--first-frame");
    }

    [Fact]
    public void Compare_takes_the_worst_frame_and_refuses_another_count()
    {
        _box.Write("b.png", Apng([Frames[0], Frames[0], Frames[2]]));
        _box.Write("still.png", Sandbox.Png(Frames[0]));
        Assert.NotEqual(0, _box.Run("compare ./in/a.png ./b.png --json").Succeeded().Json.GetProperty("maxError").GetInt32());
        _box.Run("compare ./in/a.png ./still.png").Failed(1, "3 and 1 frames", "--first-frame");
        Assert.Contains("infinite", _box.Run("compare ./in/a.png ./still.png --first-frame").Succeeded().Text);
    }

    [Fact]
    public void A_folder_is_not_up_to_date_while_its_outputs_lack_frames()
    {
        int Converted(string line) => _box.Run(line + " --json").Succeeded().Json.GetProperty("converted").GetInt32();
        Assert.Equal(1, Converted("encode ./in ./out --lossless --first-frame"));
        Assert.Equal(1, Converted("encode ./in ./out --lossless"));
        Assert.Equal(0, Converted("encode ./in ./out --lossless"));
        Assert.Contains("3 frames", _box.Run("info ./out --verify").Succeeded().Text);

        // Without its stamp, an output is known by all its frames.
        _box.Write("copy/a.omk", _box.Read("out/a.omk"));
        Assert.Equal(0, Converted("encode ./in ./copy --lossless"));
        _box.Write("other/a.png", Apng([Frames[0], Frames[1], Frames[0]]));
        Assert.Equal(1, Converted("encode ./other ./copy --lossless"));
        Assert.Equal(_box.Read("out/a.omk"), _box.Read("copy/a.omk"));
    }

    private static byte[] Apng(Picture[] frames)
    {
        using var file = new MemoryStream();
        var timed = frames.Select(frame => new OmkFrame(frame, TimeSpan.FromMilliseconds(40)));
        ImageFiles.Write(new OmkAnimation(frames[0].Info, frames.Length, timed) { Plays = 2 }, file, ImageFormat.Png, _ => { });
        return file.ToArray();
    }
}
