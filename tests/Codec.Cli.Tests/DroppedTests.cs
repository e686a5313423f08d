using System.Text.Json;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Tests;

public sealed class DroppedTests : IDisposable
{
    private static readonly byte[] Video = [0, 0, 0, 12, .. "ftypmp42"u8, .. new byte[3000]];

    private readonly Sandbox _box = new();

    public DroppedTests()
    {
        using var jpeg = new MemoryStream();
        ImageFiles.Write(Sandbox.Photo().OpenReader(), jpeg, ImageFormat.Jpeg, loss => Assert.Fail(loss.Message));
        _box.Write("in/a.jpg", [0xFF, 0xD8, 0xFF, 0xFE, 0, 4, .. "hi"u8, .. jpeg.ToArray()[2..], .. Video]);
    }

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("--effort 1")]
    [InlineData("--lossless")]
    public void A_video_is_listed_goes_back_into_a_JPEG_and_is_named_where_it_is_lost(string target)
    {
        Assert.Empty(Names(_box.Run($"encode ./in/a.jpg ./a.omk {target} --json").Succeeded().Json));
        Assert.Matches(@"video +3,0\d\d", _box.Run("info ./a.omk").Text);
        Assert.Empty(_box.Run("decode ./a.omk ./b.jpg").Succeeded().Error);
        Assert.Equal(Video, _box.Read("b.jpg")[^Video.Length..]);

        Outcome tiff = _box.Run("decode ./a.omk ./b.tif --json").Succeeded();
        Assert.Equal(["comment", "video"], Names(tiff.Json));
        Assert.Matches(@"^omk: warning: \S+b.tif: TIFF cannot hold a comment and the video; [^\n]+\n\z", tiff.Error);
        Assert.Equal(["video"], Names(_box.Run("decode ./a.omk ./c.jpg --crop 0,0,8,8 --json").Succeeded().Json));
        Assert.Equal(-1, _box.Read("c.jpg").AsSpan().IndexOf("ftyp"u8));
    }

    [Theory]
    [InlineData("--effort 1")]
    [InlineData("--lossless")]
    public void What_is_stripped_from_a_folder_is_listed_by_file_with_no_warning(string target)
    {
        Outcome outcome = _box.Run($"encode ./in ./out {target} --strip --json").Succeeded();
        JsonElement file = Assert.Single(outcome.Json.GetProperty("dropped").EnumerateArray());
        Assert.EndsWith("a.jpg", file.GetProperty("file").GetString());
        Assert.Equal(["comment", "video"], Names(file));
        Assert.Empty(outcome.Error);
    }

    [Fact]
    public void A_size_that_the_video_fills_names_the_remedy() =>
        _box.Run("encode ./in/a.jpg ./a.omk --size 2k").Failed(1, "attachments", "--strip would");

    private static string[] Names(JsonElement json) =>
        [.. json.GetProperty("dropped").EnumerateArray().Select(name => name.GetString())];
}
