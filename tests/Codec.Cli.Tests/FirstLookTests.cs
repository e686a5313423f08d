using OmegaK.Codec;
using OmegaK.Codec.Tests.Jpeg;

namespace OmegaK.Cli.Tests;

public sealed class FirstLookTests : IDisposable
{
    private readonly Sandbox _box = new();

    public FirstLookTests() => _box.Write("a.png", Sandbox.Png(Sandbox.Photo(100, 60)));

    public void Dispose() => _box.Dispose();

    [Fact]
    public void A_progressive_file_gives_its_preview_even_when_cut_short()
    {
        _box.Run("encode ./a.png --progressive --effort 1").Succeeded();
        var info = _box.Run("info ./a.omk --json").Succeeded().Json;
        Assert.Equal(13, info.GetProperty("preview").GetProperty("width").GetInt32());
        Assert.Matches("preview +13×8", _box.Run("info ./a.omk").Text);

        _box.Write("cut.omk", _box.Read("a.omk")[..^10]);
        _box.Run("decode ./cut.omk ./small.png --preview").Succeeded();
        Assert.Equal(8, Sandbox.Load(_box["small.png"]).Info.Height);
        _box.Run("decode ./cut.omk").Failed(1, "truncated");
        Assert.Contains("is missing (100×60 at 0,0)", _box.Run("decode ./cut.omk --partial").Succeeded().Error);
        Assert.Equal(100, Sandbox.Load(_box["cut.png"]).Info.Width);
    }

    [Fact]
    public void A_sound_JPEG_comes_back_under_partial_and_a_damaged_one_gives_pixels()
    {
        _box.Write("b.jpg", new MadeJpeg().ToBytes());
        _box.Run("encode ./b.jpg --lossless --progressive").Succeeded();
        Assert.NotNull(Omk.Identify(new MemoryStream(_box.Read("b.omk"))).PreviewSize);
        Assert.Empty(_box.Run("decode ./b.omk ./same.jpg --partial").Succeeded().Error);
        Assert.Equal(_box.Read("b.jpg"), _box.Read("same.jpg"));

        _box.Run("decode ./b.omk ./small.jpg --preview").Succeeded();
        Assert.Equal((new MadeJpeg().Width + 7) / 8, Sandbox.Load(_box["small.jpg"]).Info.Width);
        Assert.Contains("from the preview", _box.Run("decode - ./c.jpg --partial", _box.Read("b.omk")[..^20]).Succeeded().Error);
    }

    [Theory]
    [InlineData("--preview --crop 0,0,1,1")]
    [InlineData("--preview --original")]
    [InlineData("--partial --original")]
    public void Flags_that_contradict_each_other_are_refused(string flags) =>
        _box.Run($"decode ./a.omk {flags}").Failed(2, "cannot be used together");
}
