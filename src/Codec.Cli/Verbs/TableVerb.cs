using System.CommandLine;
using OmegaK.Cli.Plots;
using OmegaK.Cli.Shell;
using OmegaK.Cli.Tables;

namespace OmegaK.Cli.Verbs;

/// <summary>A verb that works on the rows of a table.</summary>
internal abstract class TableVerb(string name, string description) : Verb(name, description)
{
    protected TableInput Tables { get; } = new();

    protected Option<int?> Seed { get; } = Flags.Integer("--seed", 0, int.MaxValue, "Fixes every random choice. Default: 0.");

    protected Option<bool> Standardise { get; } =
        Flags.Switch("--standardise", "Scale each column to a variance of 1 first, for columns in different units.");

    protected Option<string?> Labels { get; } = Flags.Text("--labels", "FILE", "Write each row's label, one to a line.");

    protected Option<string?> Output { get; } = Flags.Text("--output", "FILE", "Write the table back, with each row's label.");

    protected Option<string?> Plot { get; } = PlotFile.Flag("Draw the rows in their labels' colours.");

    protected Option[] TableOptions => [Seed, Standardise, Labels, Output, Plot, .. Tables.Options];

    /// <summary>
    /// Blames a file for a failure, and also where the library refuses its points or settings that do not suit them.
    /// </summary>
    protected static T Blame<T>(string path, Func<T> work) => CommandException.Blame(Paths.InputName(path), () =>
    {
        try
        {
            return work();
        }
        catch (ArgumentException refusal)
        {
            throw new InvalidDataException(refusal.Message, refusal);
        }
    });

    protected static void TellRemarks(Invocation call, string path, Table table) =>
        table.Remarks.ForEach(remark => call.Terminal.Warn($"{Paths.InputName(path)}: {remark}"));

    protected string Title(Invocation call, string path, string method) =>
        $"{Path.GetFileName(Paths.InputName(path))}: {method}{(call.Get(Standardise) ? ", standardised" : "")}";

    /// <param name="dropped">The table's own columns that the added ones replace.</param>
    protected void WriteTable(Invocation call, SideOutputs outputs, string path, Sample sample, Func<NewColumn[]> added,
        IEnumerable<int>? dropped = null) => outputs.Write(Output, stream => new TableWriter(sample)
        {
            Kept = [.. Enumerable.Range(0, sample.Table.Width).Except(dropped ?? [])],
            AlwaysHasHeader = dropped is not null,
            IsForScreen = outputs.UsesStandardOutput && call.Terminal.OutputIsScreen,
        }.Write(stream, path, call.Get(Output)!, added()));

    protected void WritePlot(Invocation call, SideOutputs outputs, string path, Func<Figure> draw) =>
        outputs.Write(Plot, stream => PlotFile.Write(Blame(path, draw), call.Get(Plot)!, stream, call.Terminal));
}
