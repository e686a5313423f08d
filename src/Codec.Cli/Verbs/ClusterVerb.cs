using System.CommandLine;
using OmegaK.Cli.Clusters;
using OmegaK.Cli.Shell;
using OmegaK.Cli.Tables;
using OmegaK.Clustering;

namespace OmegaK.Cli.Verbs;

internal sealed class ClusterVerb : TableVerb
{
    private const double DefaultShare = 0.01;

    private readonly MethodFlags _flags = new();
    private readonly Method[] _methods;
    private readonly Option<int?> _method;
    private readonly Argument<string> _table = new("TABLE") { Description = "A CSV file, or - for standard input." };

    private readonly Option<string?> _truth =
        Flags.Text("--truth", "COLUMN", "A column of known classes. It is left out, and the clusters are compared with it.");

    public ClusterVerb() : base("cluster", "Divide the rows of a table into clusters.")
    {
        _methods = Method.All(_flags);
        string[] names = Array.ConvertAll(_methods, method => method.Name);
        _method = Flags.Choice("--method", $"One of {string.Join(", ", names)}. Default: {names[0]}.",
            [.. names.Select((name, index) => (name, index))]);
        _method.HelpName = "M";
        Takes([_table, _method, .. _flags.All, _truth, .. TableOptions]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "omk cluster points.csv --method k-means --plot clusters.png",
        "omk cluster points.csv -k 2 --omega 0,0.5,0.5 --error 5%",
        "omk cluster flowers.csv --method gaussian-mixture -k 3 --truth species",
        "omk cluster survey.csv --missing skip --standardise --output clustered.csv",
        "omk cluster points.csv --method spectral --columns x,y --labels labels.txt",
    ];

    public override void Run(Invocation call)
    {
        var (path, method) = (call.Get(_table), _methods[call.Get(_method) ?? 0]);
        method.Check(call, _flags);
        using var outputs = new SideOutputs(call, [path], Labels, Output, Plot);
        var table = Tables.Load(call, path);
        var (points, summary) = Blame(path, () => Cluster(call, method, table));
        TellRemarks(call, path, table);
        if (summary.Run.Doubt is { } doubt)
            call.Terminal.Warn(doubt);

        outputs.WriteLines(Labels, summary.Sample.ByRow(summary.Run.Result.Labels));
        WriteTable(call, outputs, path, summary.Sample, () => NewColumns(summary.Run.Result, points));
        WritePlot(call, outputs, path, () =>
        {
            var plot = new ClusterPlot(points, summary.Sample.Names, call.Threads);
            string title = Title(call, path, method.Name + Describe(call.Get(_flags.Omega)));
            return summary.Run.Steps.Count > 0 ? plot.Of(title, summary.Run.Steps) : plot.Of(title, summary.Run.Result);
        });
        outputs.Commit();
        if (call.Json)
            call.Terminal.PrintJson(summary.WriteMembers);
        else if (!outputs.UsesStandardOutput)
            summary.Print(call.Terminal);
    }

    private static string Describe(Weights? omega) => omega switch
    {
        null => "",
        { MaxDimension: > 3 } => $", ω = {omega}",
        _ => $", ω = ({string.Join(", ", omega.Values.Select(weight => $"{weight:0.###}"))})",
    };

    private static NewColumn[] NewColumns(Partition result, Points points)
    {
        NewColumn labels = new("cluster", point => result.Labels[point]);
        if (result is not MixtureModel mixture)
            return [labels];
        double[][] shares = mixture.Probabilities(points);
        return [labels, .. result.Sizes.Select((_, i) =>
            new NewColumn($"probability_{i}", point => Math.Round(shares[point][i], 6)))];
    }

    private Choice? ChooseK(Invocation call, Method method, Points points, Func<int, IterativeClusterer> create)
    {
        if (call.Has(_flags.K) || method.ChoosesK is not { } criterion)
            return null;
        bool isShapeFree = method.Takes.Contains(_flags.Omega)
            && !(call.Has(_flags.Omega) || call.Has(_flags.Dimension) || call.Has(_flags.ThroughOrigin));
        return isShapeFree
            ? Choice.ByShape(points, create, call.Get(_flags.MaxK), call.Has(_flags.Start) || call.Has(_flags.Restarts))
            : Choice.BySurvey(points, create, criterion, call.Get(_flags.MaxK));
    }

    private (Points, ClusterSummary) Cluster(Invocation call, Method method, Table table)
    {
        int? truth = call.Get(_truth) is { } name ? table.Find(name) : null;
        var sample = table.Sample(Tables.ColumnsOf(call, table, truth));
        int[]? classes = truth is { } column ? new Classes(sample.Classes(column)).Labels : null;
        var points = call.Get(Standardise) ? sample.Points.Standardised() : sample.Points;

        var settings = new MethodSettings(call, _flags, points.Dimension);
        Clusterer Create(int? k) => method.Create(settings, k) with { Seed = call.Get(Seed) ?? 0, Threads = call.Threads };
        var choice = ChooseK(call, method, points, k => (IterativeClusterer)Create(k));
        var run = ClusterRun.Of(points, choice?.Method ?? Create(call.Get(_flags.K)), choice, call.Get(_flags.Steps));
        int[]? dimensions = run.Result switch
        {
            FlatModel model when method.Takes.Contains(_flags.Error) =>
                ErrorBudget.Allocate(model.Clusters, (call.Get(_flags.Error) ?? DefaultShare) * points.TotalError),
            FlatModel model => [.. model.Clusters.Select(_ => model.Weights.MaxDimension)],
            DiscModel model => [.. model.Discs.Select(disc => disc.Flat.Dimension)],
            SubspacePartition partition => [.. partition.Clusters.Select(cluster => cluster.Columns.Count)],
            _ => null,
        };
        var units = new Units(sample.Points, call.Get(Standardise));
        var findings = new Findings(run.Result, points, units, sample.Names, dimensions);
        return (points, new ClusterSummary(method, run, sample, findings, classes));
    }
}
