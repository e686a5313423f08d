using OmegaK.Cli.Conversion;
using OmegaK.Codec;
using OmegaK.Codec.Tests.Jpeg;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Tests;

public sealed class RepackTests : IDisposable
{
    private static readonly byte[] Photo = JpegOf(Sandbox.Photo(96, 64));
    private static readonly byte[] Turned = new MadeJpeg { Segments = MadeJpeg.Exif(6, [.. "home address"u8]) }.ToBytes();

    private readonly Sandbox _box = new();

    public RepackTests() => _box.Write("a.jpg", Turned);

    public void Dispose() => _box.Dispose();

    [UnixFact]
    public void A_folder_comes_back_with_the_same_names_bytes_and_dates()
    {
        string[] names =
            ["a.JPG", "a.jpeg", "a.jpg", "a.jpg-2.jpg", "b.jpg.jpg", "c.omk.jpg", "deep/.jpg", "deep/d.e.mpo", "deep/plain"];
        foreach ((int index, string name) in names.Index())
        {
            _box.Write("in/" + name, new MadeJpeg(index, 16, 16).ToBytes());
            File.SetLastWriteTimeUtc(_box["in/" + name], new DateTime(2001 + index, 2, 3, 4, 5, 6, DateTimeKind.Utc));
        }

        _box.Write("in/a.png", Sandbox.Png(Sandbox.Photo()));
        string[] sources = Directory.GetFiles(_box["in"], "*", SearchOption.AllDirectories);
        var encoded = _box.Run("encode ./in ./archive --lossless --json").Succeeded().Json;
        Assert.Equal(sources.Length - 1, encoded.GetProperty("repacked").GetInt32());
        Assert.Contains("a.png.omk: the file holds pixels", _box.Run("decode ./archive ./back --original").Succeeded().Error);
        Assert.Equal(Under("in/"), Under("back/"));
        foreach (string name in Under("in/"))
        {
            Assert.Equal(_box.Read("in/" + name), _box.Read("back/" + name));
            Assert.Equal(File.GetLastWriteTimeUtc(_box["in/" + name]), File.GetLastWriteTimeUtc(_box["back/" + name]));
        }

        Assert.Contains($"{sources.Length} up to date", _box.Run("decode ./archive ./in --original").Succeeded().Text);
        Assert.Contains($"{sources.Length} up to date", _box.Run("encode ./back ./archive --lossless").Succeeded().Text);
    }

    [Theory]
    [InlineData("holiday.omk", ".JPG", "holiday.JPG")]
    [InlineData("IMG-2.omk", ".jpg", "IMG-2.jpg")]
    [InlineData("a.omk", "./../b", "a.jpg")]
    [InlineData("a.omk", ".\\b", "a.jpg")]
    [InlineData("a.omk", ".\e[2J", "a.jpg")]
    [InlineData("a.omk", "b", "a.jpg")]
    [InlineData("...omk", "", "...omk")]
    public void A_name_is_the_files_own_with_a_harmless_ending(string name, string ending, string expected) =>
        Assert.Equal(expected, OriginalNames.Restore(name, ending));

    [Fact]
    public void Decoding_gives_the_file_as_JPEG_and_its_upright_pixels_otherwise()
    {
        Assert.Contains("repacked JPEG", _box.Run("encode ./a.jpg --lossless").Succeeded().Text);
        _box.Run("decode ./a.omk ./b.jpeg").Succeeded();
        Assert.Equal(Turned, _box.Read("b.jpeg"));
        Assert.Equal(Turned, _box.Run("decode - --original", _box.Read("a.omk")).Succeeded().Bytes);
        _box.Run("decode ./a.omk").Succeeded();
        Assert.Equal(Sandbox.Load(_box["a.jpg"]).Samples.ToArray(), Sandbox.Load(_box["a.png"]).Samples.ToArray());
        Assert.Equal(0, _box.Run("compare ./a.jpg ./a.omk --json").Succeeded().Json.GetProperty("maxError").GetInt32());
        _box.Run("decode ./a.omk ./part.jpg --crop 1,2,30,40").Succeeded();
        Assert.Equal(40, Sandbox.Load(_box["part.jpg"]).Info.Height);

        _box.Run("decode ./a.omk --original").Failed(1, "a.jpg", "exists");
        _box.Run("decode ./a.omk ./c.png --original").Failed(2, "writes a JPEG");
        _box.Run("decode ./a.omk --original --crop 0,0,1,1").Failed(2, "together");
        _box.Run("decode - - --original", _box.Read("a.omk")[..^9]).Failed(1, "truncated");
        _box.Run("decode - - --original", Sandbox.Lossless(Sandbox.Photo())).Failed(1, "no original JPEG");
    }

    [Fact]
    public void Encoding_a_repacked_file_again_keeps_its_JPEG_or_strips_it()
    {
        _box.Run("encode ./a.jpg --lossless").Succeeded();
        _box.Run("encode ./a.omk ./again.omk --lossless").Succeeded();
        Assert.Equal(_box.Read("a.omk"), _box.Read("again.omk"));
        _box.Run("encode ./a.omk ./bare.omk --lossless --strip").Succeeded();
        Assert.Contains("--strip", _box.Run("decode ./bare.omk --original").Succeeded().Error);
        Assert.Equal(-1, _box.Read("bare.jpg").AsSpan().IndexOf("home"u8));
        Assert.Equal(Sandbox.Load(_box["a.jpg"]).Samples.ToArray(), Sandbox.Load(_box["bare.jpg"]).Samples.ToArray());
    }

    [Fact]
    public void A_JPEG_that_cannot_be_rebuilt_is_stored_with_a_note()
    {
        int at = Photo.AsSpan().LastIndexOf([(byte)0xFF, (byte)0]);
        byte[] odd = [.. Photo[..at], 0xFF, .. Photo[at..]];
        var stored = _box.Run("encode - - --lossless", odd).Succeeded();
        Assert.Matches(@"^omk: warning: [^\n]+stored as it is\n\z", stored.Error);
        Assert.Equal(odd, _box.Run("decode - - --format jpg", stored.Bytes).Succeeded().Bytes);
    }

    [Fact]
    public void A_plain_quality_repacks_where_that_is_no_larger()
    {
        byte[] repacked = _box.Run("encode - - --lossless", Turned).Succeeded().Bytes;
        var fine = _box.Run("encode - - -q 95", Turned).Succeeded();
        Assert.Equal(repacked, fine.Bytes);
        Assert.Contains("repacked without loss", fine.Error);

        var coarse = _box.Run("encode - - -q 5", Turned).Succeeded();
        Assert.Equal(("", false), (coarse.Error, Omk.Identify(new MemoryStream(coarse.Bytes)).Lossless));
        Assert.True(coarse.Bytes.Length < repacked.Length);
        Assert.Null(Omk.Identify(new MemoryStream(_box.Run("encode - - -q 95 -k 0", Turned).Succeeded().Bytes)).Jpeg);
    }

    [UnixFact]
    public void A_lossy_output_is_not_taken_for_a_lossless_one()
    {
        _box.Write("in/a.jpg", Photo);
        _box.Run("encode ./in ./out -q 50").Succeeded();
        _box.Write("copy/a.omk", _box.Read("out/a.omk"));
        Assert.Contains("1 repacked", _box.Run("encode ./in ./out --lossless").Succeeded().Text);

        // A copy has no stamp to show whose it is.
        Assert.Equal(1, _box.Run("encode ./in ./copy --lossless").ExitCode);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_damaged_output_is_redone_though_it_starts_as_the_right_one(bool isCut)
    {
        _box.Write("in/a.jpg", Photo);
        _box.Run("encode ./in ./out --lossless").Succeeded();
        byte[] whole = _box.Read("out/a.omk");
        _box.Write("out/a.omk", isCut ? whole[..^50] : [.. whole[..^50], (byte)~whole[^50], .. whole[^49..]]);
        Assert.Contains("1 repacked", _box.Run("encode ./in ./out --lossless").Succeeded().Text);
        Assert.Equal(whole, _box.Read("out/a.omk"));
    }

    [Theory]
    [InlineData("decode", "--original")]
    [InlineData("decode", "--format png")]
    [InlineData("encode", "--lossless")]
    public void A_wildcard_that_matches_two_repacked_files_replaces_neither(string verb, string flags)
    {
        _box.Write("b.jpg", Photo);
        _box.Run("encode ./ --lossless").Succeeded();
        byte[] second = _box.Read("b.omk");
        _box.Run($"{verb} ./a.omk ./b.omk {flags}").Failed(2, "b.omk", "--force");
        Assert.Equal(second, _box.Read("b.omk"));
        _box.Run($"{verb} ./a.omk ./b.omk {flags} --force").Succeeded();
    }

    [Fact]
    public void Verifying_a_folder_names_each_damaged_file_and_counts_the_originals()
    {
        _box.Run("encode ./a.jpg ./archive/ --lossless").Succeeded();
        _box.Write("archive/deep/b.omk", Sandbox.Lossless(Sandbox.Photo()));
        _box.Write("archive/notes.txt", [1]);
        Assert.EndsWith(
            "2 files correct (1 with the original JPEG, 1 without), 1 ignored\n",
            _box.Run("info ./archive --verify").Succeeded().Text);

        byte[] damaged = _box.Read("archive/a.omk");
        damaged[^9] ^= 1;
        _box.Write("archive/deep/c.omk", damaged);
        _box.Write("archive/empty.omk", []);
        var outcome = _box.Run("info ./archive --verify --json");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Equal(
            ["c.omk", "empty.omk"],
            outcome.Json.GetProperty("failed").EnumerateArray().Select(f => Path.GetFileName(f.GetProperty("file").GetString())));
        Assert.Equal(Turned.Length, outcome.Json.GetProperty("files")[0].GetProperty("jpeg").GetProperty("bytes").GetInt32());

        _box.Write("other/notes.txt", [1]);
        _box.Run("info ./other --verify").Failed(1, "no .omk file");
    }

    private static byte[] JpegOf(Picture picture)
    {
        using var jpeg = new MemoryStream();
        ImageFiles.Write(picture.OpenReader(), jpeg, ImageFormat.Jpeg, loss => Assert.Fail(loss.Message));
        return jpeg.ToArray();
    }

    private string[] Under(string folder) =>
        [.. _box.Files.Where(name => name.StartsWith(folder, StringComparison.Ordinal)).Select(name => name[folder.Length..])];
}
