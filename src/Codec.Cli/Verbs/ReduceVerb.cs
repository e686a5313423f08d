using System.CommandLine;
using OmegaK.Cli.Clusters;
using OmegaK.Cli.Plots;
using OmegaK.Cli.Reductions;
using OmegaK.Cli.Shell;
using OmegaK.Cli.Tables;

namespace OmegaK.Cli.Verbs;

internal sealed class ReduceVerb : TableVerb
{
    private readonly Reducer _reducer = new();
    private readonly Argument<string> _table = new("TABLE") { Description = "A CSV file, or - for standard input." };

    private readonly Option<string?> _truth =
        Flags.Text("--truth", "COLUMN", "A column of known classes. It is left as it is, and colours the plot.");

    public ReduceVerb() : base("reduce", "Project the rows of a table to fewer dimensions.")
    {
        Output.Description = "Write the table back, with the components in place of the columns that they came from.";
        Plot.Description = "Draw the rows on the first two components. FILE ends in .svg or .png.";
        Takes([_table, .. _reducer.Options, _truth, .. TableOptions.Except([Labels])]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "omk reduce flowers.csv --standardise --truth species --plot flowers.png",
        "omk reduce signals.csv --method ica --dimension 3 --output sources.csv",
        "omk reduce rings.csv --method kernel-pca --output - | omk cluster - -k 2",
    ];

    public override void Run(Invocation call)
    {
        var (path, method) = (call.Get(_table), _reducer.Check(call));
        using var outputs = new SideOutputs(call, [path], Output, Plot);
        var table = Tables.Load(call, path);
        int? truth = Blame(path, () => call.Get(_truth) is { } name ? table.Find(name) : (int?)null);
        var sample = Blame(path, () => table.Sample(Tables.ColumnsOf(call, table, truth)));
        var reduction = Blame(path, () =>
            _reducer.Run(call, call.Get(Standardise) ? sample.Points.Standardised() : sample.Points, call.Get(Seed) ?? 0));
        TellRemarks(call, path, table);

        // Columns that were only chosen stay as they were written.
        var dropped = sample.Columns.Except(reduction.Chosen?.Select(i => sample.Columns[i]) ?? []);
        NewColumn[] added = reduction.Chosen is not null ? []
            : [.. reduction.Names(sample).Select((name, i) => new NewColumn(name, point => reduction.Coordinates[point][i]))];
        WriteTable(call, outputs, path, sample, () => added, dropped);
        WritePlot(call, outputs, path, () => Draw(call, Title(call, path, method), reduction, sample, truth));
        outputs.Commit();
        if (call.Json)
            call.Terminal.PrintJson(json => reduction.WriteMembers(json, method, sample));
        else if (!outputs.UsesStandardOutput)
            reduction.Print(call.Terminal, method, sample);
    }

    private static Figure Draw(Invocation call, string title, Reduction reduction, Sample sample, int? truth)
    {
        string[] names = [.. reduction.Names(sample).Take(2)];
        var classes =
            new Classes(truth is { } column ? sample.Classes(column) : [.. Enumerable.Repeat("rows", sample.Points.Count)]);
        return new ClusterPlot(reduction.Coordinates.Columns(Enumerable.Range(0, names.Length)), names, call.Threads)
            .Of(title, classes.Labels, label => label == Classes.Unknown ? "unknown" : classes.Names[label], predict: null);
    }
}
