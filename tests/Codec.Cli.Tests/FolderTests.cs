using OmegaK.Codec;

namespace OmegaK.Cli.Tests;

public sealed class FolderTests : IDisposable
{
    private const string Encode = "encode ./in ./out --lossless --json";

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public void The_tree_is_kept_both_ways_and_the_saving_is_told()
    {
        AddPhotos("in/a.png", "in/trip/day 1/b.png", "in/no extension");
        _box.Write("in/notes.txt", [.. "not a picture"u8]);
        var summary = _box.Run(Encode).Succeeded().Json;
        _box.Run("decode ./out ./back").Succeeded();
        Assert.Equal(["back/a.png", "back/no extension.png", "back/trip/day 1/b.png"], Under("back"));
        Assert.Equal(_box.Read("in/trip/day 1/b.png"), _box.Read("back/trip/day 1/b.png"));
        Assert.Equal(1, summary.GetProperty("ignored").GetInt32());
        Assert.Equal(Bytes("back") - Bytes("out"), summary.GetProperty("savedBytes").GetInt32());
    }

    [Fact]
    public void Sources_never_share_an_output()
    {
        AddPhotos("in/a.png", "in/a.jpg", "in/a.png.bmp", "in/b.png");
        _box.Run(Encode).Succeeded();
        Assert.Equal(["out/a.jpg.omk", "out/a.png.bmp-2.omk", "out/a.png.omk", "out/b.omk"], Under("out"));
        Assert.Equal(4, Under("out").Select(name => Omk.Decode(_box.Read(name)).Info.Width).Distinct().Count());
    }

    [Fact]
    public void Bad_files_are_listed_and_the_rest_converted()
    {
        AddPhotos("in/a.png", "in/z.png");
        _box.Write("in/cut.png", _box.Read("in/a.png")[..^50]);
        _box.Write("in/empty.jpg", []);
        var outcome = _box.Run(Encode);
        Assert.Equal(1, outcome.ExitCode);
        Assert.Equal(["out/a.omk", "out/z.omk"], Under("out"));
        Assert.Equal(
            ["cut.png", "empty.jpg"],
            outcome.Json.GetProperty("failed").EnumerateArray()
                .Select(entry => Path.GetFileName(entry.GetProperty("file").GetString())));
        Assert.Contains("cut.png: ", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_second_run_redoes_only_what_is_missing_or_changed()
    {
        AddPhotos("in/a.png", "in/b.png", "in/c.png");
        _box.Run(Encode).Succeeded();
        File.Delete(_box["out/a.omk"]);
        File.SetLastWriteTimeUtc(_box["out/b.omk"], DateTime.UnixEpoch);
        Assert.StartsWith("""{"converted":2,"upToDate":1,""", _box.Run(Encode).Text, StringComparison.Ordinal);
        Assert.StartsWith("""{"converted":3,"upToDate":0,""", _box.Run(Encode + " --force").Text, StringComparison.Ordinal);
    }

    [Fact]
    public void Decoding_into_the_folder_of_originals_keeps_them()
    {
        AddPhotos("in/a.png");
        byte[] original = _box.Read("in/a.png");
        File.SetLastWriteTimeUtc(_box["in/a.png"], DateTime.UnixEpoch);
        _box.Write("out/a.omk", Sandbox.Lossless(Sandbox.Photo(5, 5)));
        Assert.Equal(1, _box.Run("decode ./out ./in").ExitCode);
        Assert.Equal(original, _box.Read("in/a.png"));
    }

    [UnixFact]
    public void Neither_a_link_nor_an_output_inside_the_input_leads_in_a_circle()
    {
        AddPhotos("in/a.png", "in/out/stray.png");
        Directory.CreateSymbolicLink(_box["in/again"], ".");
        Assert.StartsWith(
            "1 file converted, 1 ignored", _box.Run("encode ./in ./in/out/ --lossless").Text, StringComparison.Ordinal);
    }

    private void AddPhotos(params string[] names)
    {
        foreach (var (index, name) in names.Index())
            _box.Write(name, Sandbox.Png(Sandbox.Photo(20 + index, 16)));
    }

    private string[] Under(string folder) =>
        [.. _box.Files.Where(name => name.StartsWith(folder + "/", StringComparison.Ordinal))];

    private int Bytes(string folder) => Under(folder).Sum(name => _box.Read(name).Length);
}
