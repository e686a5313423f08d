using System.Text.Json;
using OmegaK.Codec;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Jpeg.Model;
using OmegaK.Codec.Metrics;

namespace OmegaK.Cli.Tests;

public sealed class TrainTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public void A_trained_dictionary_encodes_and_is_needed_to_decode()
    {
        foreach (string sample in new[] { "chelsea", "coffee", "rocket" })
            _box.Write($"in/{sample}.png", Sandbox.Png(Sandbox.Photo(64, 48, sample)));
        _box.Write("in/broken.png", [1, 2, 3]);
        _box.Write("in/dot.png", Sandbox.Png(Sandbox.Photo(1, 1)));
        _box.Write("in/notes.txt", [65]);

        var training = _box.Run("train ./in ./own.omkd --minutes 0.01 --json").Succeeded();
        Assert.Equal((2, 1), (training.Json.GetProperty("images").GetInt32(), training.Json.GetProperty("heldOut").GetInt32()));
        Assert.All(["broken.png", "dot.png"], name => Assert.Contains(name, training.Error, StringComparison.Ordinal));
        Assert.DoesNotContain("own.omkd.checkpoint", _box.Files);

        _box.Run("encode ./in/coffee.png ./a.omk --dictionary ./own.omkd").Succeeded();
        _box.Run("decode ./a.omk ./a.png").Failed(1, training.Json.GetProperty("dictionary").GetString());
        _box.Run("decode ./a.omk ./a.png --dictionary ./own.omkd").Succeeded();

        Assert.DoesNotContain("replaced", training.Error, StringComparison.Ordinal);
        Assert.Contains("replaced", _box.Run("train ./in ./own.omkd --minutes 0.01").Succeeded().Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_adapted_dictionary_keeps_its_parents_shape_and_is_stored_as_a_difference()
    {
        JsonElement own = Train("--from compact"), parent = _box.Run("info compact --json").Succeeded().Json;
        Assert.Equal(parent.GetProperty("dictionary").GetString(), own.GetProperty("parent").GetString());
        Assert.Equal(Dimensions(parent), Dimensions(own));
        Assert.InRange(_box.Read("own.omkd").Length, 1, parent.GetProperty("bytes").GetInt32() - 1);

        // A child of that one differs from the same built-in dictionary, so it needs no other file.
        File.Move(_box["own.omkd"], _box["first.omkd"]);
        Assert.Equal(own.GetProperty("parent").GetString(), Train("--from ./first.omkd").GetProperty("parent").GetString());
    }

    [Fact]
    public void A_general_dictionary_holds_no_image_out_and_a_larger_budget_makes_it_smaller()
    {
        JsonElement tight = Train("--from compact --general --budget 0.1%", heldOut: 0);
        JsonElement loose = Train("--from compact --general --budget 40%", heldOut: 0);
        Assert.Null(tight.GetProperty("parent").GetString());
        Assert.InRange(Dimensions(loose).Sum(), 1, Dimensions(tight).Sum() - 1);
        Assert.InRange(loose.GetProperty("bytes").GetInt32(), 1, tight.GetProperty("bytes").GetInt32() - 1);
    }

    [Fact]
    public void A_dictionary_fits_its_size_even_from_one_of_format_1()
    {
        _box.Write("first.omkd", BuiltInDictionary.Format1.Content.Bytes.ToArray());
        Assert.Equal(2, Train("--from ./first.omkd --size 300k").GetProperty("dictionaryVersion").GetInt32());
        Assert.InRange(_box.Read("own.omkd").Length, 100_000, 300_000);
    }

    [Fact]
    public void A_model_of_JPEGs_has_the_shape_of_the_built_in_one()
    {
        _box.Write("in/a.png", Sandbox.Png(Sandbox.Photo()));
        var training = _box.Run("train ./in ./jpeg.omkj --jpeg --rounds 1 --json").Succeeded();
        Assert.Equal(1, training.Json.GetProperty("rounds").GetInt32());
        JpegModel trained = new(_box.Read("jpeg.omkj")), builtIn = JpegModel.BuiltIn;
        foreach ((bool quick, bool firstPlane) in new[] { (false, false), (false, true), (true, false), (true, true) })
            Assert.Equal(builtIn.Network(quick, firstPlane).Shape, trained.Network(quick, firstPlane).Shape);
    }

    [Fact]
    public void What_cannot_be_trained_on_or_written_is_refused_before_the_work()
    {
        _box.Write("empty/notes.txt", [65]);
        _box.Write("in/a.png", Sandbox.Png(Sandbox.Photo()));
        _box.Write("other.omkd.checkpoint", [1, 2, 3]);
        string[] before = _box.Files;
        _box.Run("train ./missing ./own.omkd").Failed(1, "no such folder");
        _box.Run("train ./empty ./own.omkd").Failed(1, "no image");
        _box.Run("train ./in ./in/a.png").Failed(2, "overwrite");
        _box.Run("train ./in ./other.omkd").Failed(1, "checkpoint is damaged");
        _box.Run("train ./in ./own.omkd --size 10k").Failed(2, "--size must be at least");
        _box.Run("train ./in ./own.omkd --from none").Failed(2, "--from-nothing");
        _box.Run("train ./in ./own.omkd --from compact --from-nothing").Failed(2, "--from", "--from-nothing");
        _box.Run("train ./in ./own.omkd --jpeg --budget 1%").Failed(2, "--jpeg", "--budget");
        _box.Run("train ./in ./own.omkd --from ./in/a.png").Failed(1, "not an omk dictionary");
        Assert.Equal(before, _box.Files);
    }

    private static int[] Dimensions(JsonElement info) => [.. info.GetProperty("squares").EnumerateArray()
        .SelectMany(size => size.GetProperty("flats").EnumerateArray()).Select(flat => flat.GetProperty("dimension").GetInt32())];

    /// <summary>Trains for a round, checks that the dictionary codes a picture, and gives what info says of it.</summary>
    private JsonElement Train(string options, int heldOut = 1)
    {
        foreach (string sample in new[] { "chelsea", "coffee", "rocket" })
            _box.Write($"in/{sample}.png", Sandbox.Png(Sandbox.Photo(64, 48, sample)));
        JsonElement result = _box.Run($"train ./in ./own.omkd --rounds 1 --json {options}").Succeeded().Json;
        Assert.Equal(heldOut, result.GetProperty("heldOut").GetInt32());
        Assert.Equal(_box.Read("own.omkd").Length, result.GetProperty("bytes").GetInt32());

        var own = FlatDictionary.Load(new MemoryStream(_box.Read("own.omkd")));
        byte[] file = Omk.Encode(Sandbox.Photo(), new() { Dictionary = own, Effort = 1 });
        Assert.InRange(PixelError.Between(Sandbox.Photo(), Omk.Decode(file, new() { Dictionary = own })).Psnr, 28, 60);
        return _box.Run("info ./own.omkd --json").Succeeded().Json;
    }
}
