using System.Runtime.Versioning;
using OmegaK.Codec;

namespace OmegaK.Cli.Tests;

public sealed class SafeWriteTests : IDisposable
{
    private static readonly byte[] Old = [1, 2, 3];

    private readonly Sandbox _box = new();
    private readonly byte[] _png = Sandbox.Png(Sandbox.Photo());

    public SafeWriteTests()
    {
        _box.Write("a.png", _png);
        _box.Write("a.omk", Old);
    }

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("--force")]
    [InlineData("./a.omk")]
    public void A_derived_name_is_replaced_only_when_forced_or_named(string consent)
    {
        _box.Run("encode ./a.png --lossless").Failed(1, "a.omk", "--force");
        Assert.Equal(Old, _box.Read("a.omk"));
        _box.Run($"encode ./a.png {consent} --lossless").Succeeded();
        Assert.True(Omk.HasSignature(_box.Read("a.omk")));
    }

    [Fact]
    public void A_wildcard_that_matches_two_images_replaces_neither()
    {
        _box.Write("b.png", _png);
        _box.Run("encode ./a.png ./b.png --lossless").Failed(2, "b.png", "--force");
        Assert.Equal(_png, _box.Read("b.png"));
    }

    [Theory]
    [InlineData("encode ./a.png", "a.mov", "\0\0\0\u0014ftypqt  ")]
    [InlineData("encode ./a.png", "b.heic", "\0\0\0\u0018ftypheic")]
    [InlineData("encode ./a.png", "b.raf", "FUJIFILMCCD-RAW")]
    [InlineData("decode --format png ./a.omk", "a.xmp", "<x/>")]
    public void A_wildcard_that_matches_a_cameras_other_file_does_not_replace_it(string start, string name, string content)
    {
        _box.Write("a.omk", Sandbox.Lossless(Sandbox.Photo()));
        File.WriteAllText(_box[name], content);
        _box.Run($"{start} ./{name}").Failed(2, name, "--force");
        Assert.Equal(content, File.ReadAllText(_box[name]));
    }

    [UnixFact]
    public void The_input_is_never_overwritten_by_any_of_its_names()
    {
        File.CreateSymbolicLink(_box["link.omk"], "a.png");
        Directory.CreateSymbolicLink(_box["here"], ".");
        foreach (string name in new[] { "a.png", "link.omk", "here/a.png" })
            _box.Run($"encode ./a.png ./{name} --lossless --force").Failed(2, "overwrite the input");
        Assert.Equal(_png, _box.Read("a.png"));
    }

    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public void Replacing_a_file_keeps_its_link_and_its_permissions()
    {
        File.SetUnixFileMode(_box["a.omk"], UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(_box["link.omk"], "a.omk");
        _box.Run("encode ./a.png ./link.omk --lossless").Succeeded();
        Assert.True(Omk.HasSignature(_box.Read("a.omk")));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_box["a.omk"]));
    }

    [UnixFact]
    public void A_named_pipe_is_written_and_not_replaced()
    {
        string said = Shell("mkfifo pipe; cat pipe > copy & omk encode a.png pipe --lossless; wait; test -p pipe && echo kept");
        Assert.EndsWith("kept\n", said, StringComparison.Ordinal);
        Assert.Equal(Sandbox.Lossless(Sandbox.Photo()), _box.Read("copy"));
    }

    [UnixFact]
    public void Running_out_of_room_leaves_the_old_file()
    {
        // The JIT's double mapping of code is a file too, which the limit would stop.
        string said = Shell("ulimit -f 1; DOTNET_EnableWriteXorExecute=0 omk encode a.png a.omk --lossless; echo $?");
        Assert.Equal("omk: a.omk: file too large\n1\n", said);
        AssertUntouched();
    }

    [UnixFact]
    public void A_log_with_no_room_leaves_the_exit_code() => Assert.Equal(
        "1\n", Shell("ulimit -f 1; DOTNET_EnableWriteXorExecute=0 omk encode a.png a.omk --lossless 2>>a.png; echo $?"));

    [UnixFact]
    public void A_name_that_is_not_UTF8_is_told_from_a_missing_file() =>
        Assert.Contains("not valid UTF-8", Shell(@"omk info ""$(printf 'a\377.omk')"""), StringComparison.Ordinal);

    [UnixFact]
    public void A_closed_pipe_is_a_failure()
    {
        using var omk = _box.Start(["encode", "-", "-", "--lossless"]);
        omk.StandardOutput.Close();
        omk.StandardInput.BaseStream.Write(_png);
        omk.StandardInput.Close();
        Assert.Equal("omk: standard output: broken pipe\n", omk.StandardError.ReadToEnd());
        omk.WaitForExit();
        Assert.Equal(1, omk.ExitCode);
    }

    [UnixFact]
    public void A_signal_leaves_the_old_file_and_no_temporary_one()
    {
        byte[] noise = new byte[3 * 2000 * 2000];
        new Random(1).NextBytes(noise);
        using var omk = _box.Start(["encode", "-", "a.omk", "--lossless", "--effort", "9", "--threads", "1"]);
        omk.StandardInput.BaseStream.Write([.. "P6 2000 2000 255 "u8, .. noise]);
        omk.StandardInput.Close();
        Assert.True(SpinWait.SpinUntil(() => _box.Files.Length > 2, TimeSpan.FromMinutes(1)));
        Shell($"kill -TERM {omk.Id}");
        omk.WaitForExit();
        Assert.Equal(128 + 15, omk.ExitCode);
        AssertUntouched();
    }

    private void AssertUntouched()
    {
        Assert.Equal(["a.omk", "a.png"], _box.Files);
        Assert.Equal(Old, _box.Read("a.omk"));
    }

    private string Shell(string script) => _box.Shell(script);
}
