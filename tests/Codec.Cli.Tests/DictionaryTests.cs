using System.Text.Json;
using OmegaK.Codec;
using OmegaK.Codec.Dictionaries;

namespace OmegaK.Cli.Tests;

/// <summary>Choosing a dictionary and a format, and what info says of a dictionary.</summary>
public sealed class DictionaryTests : IDisposable
{
    private readonly Sandbox _box = new();

    public DictionaryTests() => _box.Write("a.png", Sandbox.Png(Sandbox.Photo()));

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("", "full", 2)]
    [InlineData("--dictionary compact", "compact", 2)]
    [InlineData("--format-version 1", "builtin", 1)]
    public void A_file_of_any_built_in_dictionary_decodes_without_naming_it(string option, string name, int version)
    {
        _box.Run($"encode ./a.png ./a.omk {option}").Succeeded();
        uint id = BuiltInDictionary.All.Single(dictionary => dictionary.Name == name).Id;
        Assert.Equal((version, id), (Identify("a.omk").FormatVersion, Identify("a.omk").DictionaryId));
        Assert.Contains($"{id:x8} (built in", _box.Run("info ./a.omk").Succeeded().Text, StringComparison.Ordinal);
        _box.Run("decode ./a.omk ./b.png").Succeeded();
    }

    [Theory]
    [InlineData("--lossless")]
    [InlineData("-q 99")]
    [InlineData("--progressive")]
    public void A_JPEG_is_coded_by_its_pixels_for_format_1(string option)
    {
        _box.Write("b.omk", Sandbox.Lossless(Sandbox.Photo(96, 64)));
        _box.Run("decode ./b.omk ./camera.jpg").Succeeded();
        _box.Run($"encode ./camera.jpg ./camera.omk --format-version 1 {option}").Succeeded();
        Assert.Equal((1, null), (Identify("camera.omk").FormatVersion, Identify("camera.omk").Jpeg));
    }

    [Fact]
    public void What_format_1_cannot_do_is_refused_and_writes_nothing()
    {
        Picture[] frames = [Sandbox.Photo(), Sandbox.Photo(sample: "coffee")];
        IEnumerable<OmkFrame> timed = frames.Select(frame => new OmkFrame(frame, TimeSpan.FromSeconds(1)));
        using (var film = File.Create(_box["film.omk"]))
            Omk.EncodeAnimation(new(frames[0].Info, 2, timed), film);
        string[] before = _box.Files;
        _box.Run("encode ./film.omk ./b.omk --format-version 1").Failed(1, "format 1", "animation", "--first-frame");
        _box.Run("encode ./a.png ./b.omk --format-version 1 --dictionary compact").Failed(1, "needs format 2");
        _box.Run("encode ./a.png ./b.omk --format-version 3").Failed(2, "--format-version");
        Assert.Equal(before, _box.Files);
        _box.Run("encode ./film.omk ./b.omk --format-version 1 --first-frame").Succeeded();
        Assert.Equal(1, Identify("b.omk").FormatVersion);
    }

    [Fact]
    public void Fast_decode_changes_only_a_file_of_a_high_effort()
    {
        byte[] Encode(string options) => _box.Run($"encode ./a.png - -k 0 {options}").Succeeded().Bytes;
        Assert.Equal(Encode("--effort 2"), Encode("--effort 2 --fast-decode"));
        Assert.NotEqual(Encode("--effort 7"), Encode("--effort 7 --fast-decode"));
    }

    [Theory]
    [InlineData("builtin", "full")]
    [InlineData("compact", "compact")]
    [InlineData("./first.omkd", "builtin")]
    public void Info_gives_a_dictionarys_id_and_the_shape_of_each_flat(string argument, string name)
    {
        _box.Write("first.omkd", BuiltInDictionary.Format1.Content.Bytes.ToArray());
        DictionaryContent content = BuiltInDictionary.All.Single(dictionary => dictionary.Name == name).Content;
        JsonElement info = _box.Run($"info {argument} --json").Succeeded().Json;
        Assert.Equal(
            ($"{content.Id:x8}", content.Shape.Version, content.Bytes.Length),
            (info.GetProperty("dictionary").GetString(), info.GetProperty("dictionaryVersion").GetInt32(),
                info.GetProperty("bytes").GetInt32()));
        Assert.Equal(
            content.Shape.Families.Select(family => family.Flats),
            info.GetProperty("squares").EnumerateArray()
                .Select(size => size.GetProperty("flats").EnumerateArray().Select(Shape).ToArray()));

        string text = _box.Run($"info {argument}").Succeeded().Text;
        Assert.Contains($"{content.Id:x8} (built in", text, StringComparison.Ordinal);
        Assert.All(content.Shape.Families, family =>
            Assert.Contains($"{family.Flats.Length} flats in {family.Span} axes", text, StringComparison.Ordinal));
    }

    [Fact]
    public void Info_refuses_a_damaged_dictionary()
    {
        _box.Write("cut.omkd", FlatDictionary.Compact.Content.Bytes[..5000].ToArray());
        _box.Run("info ./cut.omkd").Failed(1, "cut.omkd", "damaged");
    }

    private static FlatShape Shape(JsonElement flat) => new(
        flat.GetProperty("dimension").GetInt32(),
        flat.GetProperty("rank") is { ValueKind: JsonValueKind.Number } rank ? rank.GetInt32() : 0);

    private OmkFileInfo Identify(string name) => Omk.Identify(new MemoryStream(_box.Read(name)));
}
