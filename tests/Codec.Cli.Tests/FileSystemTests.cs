using System.Runtime.Versioning;
using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class FileSystemTests : IDisposable
{
    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly Sandbox _box = new();
    private readonly byte[] _png = Sandbox.Png(Sandbox.Photo());

    public FileSystemTests()
    {
        _box.Write("in/a.png", _png);
        _box.Write("x.omk", Sandbox.Lossless(Sandbox.Photo()));
    }

    public void Dispose() => _box.Dispose();

    [UnixFact]
    public void Dots_after_a_link_lead_where_the_shell_goes()
    {
        _box.Write("disk/album/x.omk", _box.Read("x.omk"));
        _box.Write("out.png", [1]);
        Directory.CreateSymbolicLink(_box["album"], "disk/album");
        _box.Run("decode ./album/../album/../../x.omk ./album/../out.png").Succeeded();
        _box.Run("encode ./album/../out.png ./disk/out.png --force").Failed(2, "overwrite the input");
        _box.Run("decode ./x.omk ./missing/../out.png").Failed(1, "no such");
        _box.Run("decode ./album/../album ./album/../back").Succeeded();
        Assert.Equal([[1], _png, _png], [_box.Read("out.png"), _box.Read("disk/out.png"), _box.Read("disk/back/x.png")]);
    }

    [UnixFact]
    public void An_output_takes_the_mode_and_date_of_its_source()
    {
        var date = new DateTime(2001, 9, 9, 1, 46, 40, DateTimeKind.Utc);
        File.SetUnixFileMode(_box["in/a.png"], Private);
        File.SetUnixFileMode(_box["in"], Private | UnixFileMode.UserExecute);
        File.SetLastWriteTimeUtc(_box["in/a.png"], date);
        _box.Run("encode ./in ./out --lossless").Succeeded();
        _box.Run("decode ./out/a.omk ./back.png").Succeeded();
        _box.Run("encode ./in/a.png ./x.omk --lossless").Succeeded();
        Assert.All(["out/a.omk", "back.png", "x.omk"], name =>
            Assert.Equal((Private, date), (File.GetUnixFileMode(_box[name]), File.GetLastWriteTimeUtc(_box[name]))));
        Assert.Equal(Private | UnixFileMode.UserExecute, File.GetUnixFileMode(_box["out"]));
    }

    [UnixFact]
    public void A_replaced_file_keeps_its_owner()
    {
        // Only root can give a file away. For anyone else it is their own that must stay.
        _box.Shell("chown 1234:5678 in/a.png");
        FileStatus? before = SystemFiles.StatusOf(_box["in/a.png"]);
        _box.Run("decode ./x.omk ./in/a.png").Succeeded();
        FileStatus? after = SystemFiles.StatusOf(_box["in/a.png"]);
        Assert.Equal((before?.User, before?.Group), (after?.User, after?.Group));
    }

    [UnixFact]
    public void Standard_output_gets_the_image_alone_under_any_name()
    {
        _box.Shell("ln -s /dev/fd/1 link; (omk decode x.omk /dev/fd/1; omk decode x.omk link) | cat > piped");
        Assert.Equal([.. _png, .. _png], _box.Read("piped"));
    }

    [UnixFact]
    public void A_file_that_another_program_has_locked_is_read()
    {
        using var locked = new FileStream(_box["in/a.png"], FileMode.Open, FileAccess.Read, FileShare.None);
        Assert.StartsWith("1 file converted", _box.Shell("omk encode in out --lossless"), StringComparison.Ordinal);
    }

    [Fact]
    public void The_sidecars_of_macOS_are_ignored_and_files_that_grew_are_counted()
    {
        _box.Write("in/._a.png", [0, 5, 0x16, 7, 0, 2, 0, 0, .. "Mac OS X"u8]);
        _box.Write("in/._dot.pgm", [.. "P5 1 1 255 "u8, 7]);
        Assert.Matches("^2 files converted, 1 ignored: .*; 1 file grew\n$", _box.Run("encode ./in --lossless").Succeeded().Text);
    }

    [Theory]
    [InlineData("out.jpg", true)]
    [InlineData("out.AVIF", true)]
    [InlineData("out.bin", false)]
    public void A_name_that_promises_another_format_is_warned_of(string name, bool warned) => Assert.Equal(
        warned, _box.Run($"encode ./in/a.png ./{name} --lossless --quiet").Succeeded().Error.Contains(".omk file"));
}
