using System.CommandLine;
using System.Diagnostics;
using OmegaK.Cli.Conversion;
using OmegaK.Cli.Shell;
using OmegaK.Cli.Training;
using OmegaK.Codec;
using OmegaK.Codec.Training;
using OmegaK.Codec.Training.Jpeg;

namespace OmegaK.Cli.Verbs;

internal sealed class TrainVerb : Verb
{
    private readonly ImageInput _images = new();

    private readonly Argument<string>
        _folder = new("FOLDER") { Description = "Images of one kind, in it or in folders below it." },
        _out = new("OUT") { Description = "The dictionary to write. Until it is done, OUT.checkpoint holds the progress." };

    private readonly Option<double?> _minutes = Flags.Number("--minutes", "N", 0.01, 100_000, "Finish within about this time.");

    private readonly Option<double?> _budget = Flags.Percentage(
        "--budget", "The share of the flats' eigenvalues that their dimensions may leave out. More makes a smaller dictionary.");

    private readonly Option<long?> _size = Flags.Count("--size", "The most bytes that the dictionary may take, such as 600k.");

    private readonly Option<string?> _from =
        Flags.Text("--from", "builtin|compact|FILE", "The dictionary to start from. Default: builtin.");

    private readonly Option<int?>
        _rounds = Flags.Integer(
            "--rounds", 1, 100_000, $"Rounds of assigning and refitting. Default: {TrainingOptions.DefaultRounds}."),
        _seed = Flags.Integer("--seed", 0, int.MaxValue, "The seed of the random crops. Default: 0.");

    private readonly Option<bool>
        _fromNothing = Flags.Switch("--from-nothing", "Learn a general dictionary from all the images, with none to start from."),
        _general = Flags.Switch("--general", "Go on with a general dictionary: vary the images, and hold none out."),
        _jpeg = Flags.Switch("--jpeg", "Learn the model that repacks JPEGs, as the built-in one was, for a new build."),
        _quiet = Flags.Switch("--quiet", "Show no progress.");

    public TrainVerb() : base("train", "Learn a dictionary of flats from many images of one kind.") =>
        Takes(_folder, _out, _minutes, _rounds, _seed, _budget, _size, _from, _general, _fromNothing, _jpeg,
            _images.FirstFrame, _images.MaxPixels, _images.MaxMemory, _quiet);

    public override IReadOnlyList<string> Examples =>
    [
        "omk train scans/ scans.omkd --minutes 5",
        "omk train icons/ icons.omkd --size 400k",
        "omk encode page.png --dictionary scans.omkd",
        "omk decode page.omk --dictionary scans.omkd",
    ];

    public override void Run(Invocation call)
    {
        var clock = Stopwatch.StartNew();
        string path = call.Get(_out);
        if (Paths.IsStandardOutput(path))
            throw CommandException.Usage("OUT must be a file, as a checkpoint is kept beside it");
        call.AllowOneOf(_from, _fromNothing, _jpeg);
        foreach (var ofDictionaries in new Option[] { _budget, _size, _general })
            call.AllowOneOf(_jpeg, ofDictionaries);
        if (call.Get(_size) < Blueprint.LeastSize)
            throw CommandException.Usage($"--size must be at least {Blueprint.LeastSize / 1000}k");
        if (call.Get(_from) == "none")
            throw CommandException.Usage("--from takes a dictionary; --from-nothing starts without one");
        FlatDictionary? start = call.Get(_fromNothing) ? null : ImageInput.DictionaryNamed(call, call.Get(_from));
        var folder = new TrainingFolder(call, _images, call.Get(_folder));

        // A destination that cannot be written is better found out before the work than after it.
        call.CreateOutput(path, folder.Paths).Dispose();
        if (File.Exists(path) && DictionarySurvey.IsDictionary(call, path))
            call.Terminal.Warn($"{path}: this dictionary is going to be replaced, and files that were encoded with it need it");
        if (call.Get(_jpeg))
            TrainJpegModel(call, folder, clock);
        else
            TrainDictionary(call, folder, start, clock);
    }

    private void TrainJpegModel(Invocation call, TrainingFolder folder, Stopwatch clock)
    {
        TrainingOptions options = Settings(call, clock.Elapsed) with { RoundPixels = JpegTrainer.RoundPixels };
        var trainer = new JpegTrainer(folder.Pictures, options);
        TrainingRun.Finish(call, trainer, Checkpoint(call), call.Get(_quiet));
        Save(call, folder, stream => stream.Write(trainer.Model()));
        if (!call.Json)
        {
            call.Terminal.Print(
                $"{call.Get(_out)}: a model of JPEGs, from {folder.Pictures.Count} images in {trainer.RoundsDone} rounds");
            return;
        }

        call.Terminal.PrintJson(json =>
        {
            json.WriteNumber("images", folder.Pictures.Count);
            json.WriteNumber("rounds", trainer.RoundsDone);
            json.WriteNumber("seconds", clock.Elapsed.TotalSeconds);
        });
    }

    private void TrainDictionary(Invocation call, TrainingFolder folder, FlatDictionary? start, Stopwatch clock)
    {
        int[] held = start is null || call.Get(_general) ? [] : HoldOut.Choose(folder.Pictures.Count);
        TimeSpan loaded = clock.Elapsed;
        var holdOut = new HoldOut(held.Select(index => folder.Pictures[index]), call.Threads);

        // The last measurement takes no longer than the first.
        TimeSpan spent = clock.Elapsed + (clock.Elapsed - loaded);
        var trainer = new Trainer(
            [.. folder.Pictures.Where((_, index) => !held.Contains(index))],
            Settings(call, spent) with
            {
                Start = start,
                IsGeneral = call.Get(_general),
                Budget = call.Get(_budget),
                Size = call.Get(_size),
            });
        TrainingRun.Finish(call, trainer, Checkpoint(call), call.Get(_quiet));
        FlatDictionary dictionary = CommandException.Blame(call.Get(_out), () => trainer.Dictionary);
        Save(call, folder, dictionary.Save);
        Print(call, new(dictionary.Id, dictionary.Content.Bytes.Length, folder.Pictures.Count - held.Length, held.Length,
            trainer.RoundsDone, holdOut.Saving(dictionary), clock.Elapsed.TotalSeconds));
    }

    private TrainingOptions Settings(Invocation call, TimeSpan spent) => new()
    {
        Rounds = call.Get(_rounds) ?? TrainingOptions.DefaultRounds,
        TimeLimit = call.Get(_minutes) is { } minutes ? TimeSpan.FromMinutes(minutes) - spent : null,
        Seed = call.Get(_seed) ?? 0,
        Threads = call.Threads,
    };

    private string Checkpoint(Invocation call) => call.Get(_out) + ".checkpoint";

    private void Save(Invocation call, TrainingFolder folder, Action<Stream> write)
    {
        call.WriteOutput(call.Get(_out), write, folder.Paths);
        CommandException.Blame(Checkpoint(call), () => File.Delete(Checkpoint(call)));
    }

    private void Print(Invocation call, Outcome outcome)
    {
        if (outcome.Saving <= 0)
            call.Terminal.Warn("the dictionary saves nothing: it needs more images, more time, or images that are more alike");
        if (call.Json)
        {
            call.Terminal.PrintJson(json =>
            {
                json.WriteString("dictionary", $"{outcome.Id:x8}");
                json.WriteNumber("bytes", outcome.Bytes);
                json.WriteNumber("images", outcome.Images);
                json.WriteNumber("heldOut", outcome.HeldOut);
                json.WriteNumber("rounds", outcome.Rounds);
                json.WriteNumberOrNull("saving", outcome.Saving);
                json.WriteNumber("seconds", outcome.Seconds);
            });
            return;
        }

        call.Terminal.Print(
            $"{call.Get(_out)}: dictionary {outcome.Id:x8} of {outcome.Bytes:N0} bytes, "
            + $"from {outcome.Images} images in {outcome.Rounds} rounds");
        if (outcome.Saving is { } saving)
            call.Terminal.Print($"it saves {saving:0.0%} at the same PSNR on the {outcome.HeldOut} held out");
    }

    private sealed record Outcome(uint Id, int Bytes, int Images, int HeldOut, int Rounds, double? Saving, double Seconds);
}
