using OmegaK.Codec.Jpeg.Model;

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
        Assert.Equal(before, _box.Files);
    }
}
