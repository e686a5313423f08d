using System.CommandLine;
using OmegaK.Cli.Clusters;
using OmegaK.Cli.Shell;
using OmegaK.Cli.Tables;
using OmegaK.Clustering;

namespace OmegaK.Cli.Verbs;

internal sealed class ClassifyVerb : TableVerb
{
    private readonly Argument<string>
        _train = new("TRAIN") { Description = "A CSV file of rows whose classes are known, or - for standard input." },
        _test = new("TEST") { Description = "The rows to classify. If it has the classes too, the accuracy is measured." };

    private readonly Option<string?> _label =
        Flags.Text("--label", "COLUMN", "The column of classes, by name or by number from 1. Default: the last.");

    private readonly Option<int?>
        _flats = Flags.Integer("-k", 1, int.MaxValue, "The number of flats for each class. Default: 1."),
        _dimension = Flags.Integer("--dimension", 0, Pca.MaxDimension, "The flats' dimension. Default: by cross-validation.");

    private readonly Option<bool> _throughOrigin = Flags.Switch("--through-origin", "Make every flat pass through the origin.");

    private readonly Option<Discrimination?> _discriminate = Flags.Choice(
        "--discriminate", "Go on to push the classes apart, by training their flats, or the metrics around them too.",
        ("flats", Discrimination.Flats), ("metrics", Discrimination.Metrics));

    public ClassifyVerb() : base("classify", "Give each row of a table the class of its nearest flat.") =>
        Takes([_train, _test, _label, _flats, _dimension, _throughOrigin, _discriminate, .. TableOptions]);

    public override IReadOnlyList<string> Examples =>
    [
        "omk classify known.csv new.csv --label species --labels species.txt",
        "omk classify train.csv test.csv --label digit -k 2 --discriminate metrics --json",
    ];

    public override void Run(Invocation call)
    {
        string trainPath = call.Get(_train), testPath = call.Get(_test);
        if (trainPath == "-" && testPath == "-")
            throw CommandException.Usage("only one of TRAIN and TEST can be standard input");
        using var outputs = new SideOutputs(call, [trainPath, testPath], Labels, Output, Plot);
        var (train, test) = (Tables.Load(call, trainPath), Tables.Load(call, testPath));
        int label = Blame(trainPath, () => call.Get(_label) is { } name ? train.Find(name) : train.Width - 1);
        int[] columns = Blame(trainPath, () => Tables.ColumnsOf(call, train, label));
        var examples = Blame(trainPath, () => train.Sample(columns, label));
        var classes = new Classes(examples.Classes(label));
        var (sample, truth) = Blame(testPath, () => Match(test, examples, label));
        var (known, unknown) = (examples.Points, sample.Points);
        if (call.Get(Standardise))
            (known, unknown) = Blame(testPath, () => (known.Standardised(), unknown.Standardised(known)));

        var model = Blame(trainPath, () => Classifier(call).Fit(known, classes.Labels));
        var summary = new ClassSummary(sample, classes.Names, model.Predict(unknown), truth, model.Dimension);
        TellRemarks(call, trainPath, train);
        TellRemarks(call, testPath, test);
        outputs.WriteLines(Labels, summary.Lines);
        WriteTable(call, outputs, testPath, sample, () => [new("predicted", point => classes.Names[summary.Labels[point]])]);
        WritePlot(call, outputs, testPath, () => new ClusterPlot(unknown, examples.Names, call.Threads)
            .Of(Title(call, testPath, "nearest flat"), summary.Labels, i => classes.Names[i], at => model.Predict(at)));
        outputs.Commit();
        if (call.Json)
            call.Terminal.PrintJson(summary.WriteMembers);
        else if (!outputs.UsesStandardOutput)
            summary.Print(call.Terminal);
    }

    /// <summary>Finds the training table's columns in the other: by name if both have a header, and else by position.</summary>
    private static (Sample Sample, string?[]? Truth) Match(Table test, Sample examples, int label)
    {
        var train = examples.Table;
        bool byName = train.HasHeader && test.HasHeader, lacksLabel = test.Width == train.Width - 1;
        if (!byName && !lacksLabel && test.Width != train.Width)
            throw new InvalidDataException($"it has {test.Width} columns, where the training table has {train.Width}");
        int? truth = byName ? test.Named(train.Name(label)) : lacksLabel ? null : label;
        int[] columns = Array.ConvertAll(examples.Columns, column =>
            byName ? test.Find(train.Name(column)) : lacksLabel && column > label ? column - 1 : column);
        var sample = test.Sample(columns, means: examples.Points.Mean);
        if (truth is not { } known || test.IsEmpty(known) || new Classes(sample.Classes(known)) is not { Names: [_, ..] } classes)
            return (sample, null);
        return (sample, Array.ConvertAll(classes.Labels, i => i == Classes.Unknown ? null : classes.Names[i]));
    }

    private FlatClassifier Classifier(Invocation call) => new()
    {
        FlatsPerClass = call.Get(_flats) ?? 1,
        Dimension = call.Get(_dimension),
        ThroughOrigin = call.Get(_throughOrigin),
        Discrimination = call.Get(_discriminate) ?? Discrimination.None,
        Seed = call.Get(Seed) ?? 0,
        Threads = call.Threads,
    };
}
