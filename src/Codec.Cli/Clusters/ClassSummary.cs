using System.Text.Json;
using OmegaK.Cli.Shell;
using OmegaK.Cli.Tables;

namespace OmegaK.Cli.Clusters;

/// <summary>The result of `classify`, for a person or as JSON.</summary>
/// <param name="Names">The classes that were learned.</param>
/// <param name="Labels">For each row that was classified, its index in <paramref name="Names"/>.</param>
/// <param name="Truth">Each such row's known class or null, if the table has any.</param>
internal sealed record ClassSummary(Sample Sample, string[] Names, int[] Labels, string?[]? Truth, int Dimension)
{
    /// <summary>Each row's class on one line, as a CSV file of one column.</summary>
    public IEnumerable<string> Lines => ByRow.Select(name => TableWriter.Cell(Terminal.Printable(name ?? ""), ",;"));

    private IEnumerable<string?> ByRow => Sample.ByRow(Labels).Select(label => label is { } index ? Names[index] : null);

    private IEnumerable<string> Guesses => Labels.Select(label => Names[label]);

    private IEnumerable<string> Known => Truth!.OfType<string>();

    private IEnumerable<string> Right => Guesses.Where((guess, row) => guess == Truth![row]);

    private double Accuracy => (double)Right.Count() / Known.Count();

    public void Print(Terminal terminal)
    {
        terminal.Print($"{Labels.Length:N0} rows classified by the nearest flat of dimension {Dimension}");
        var given = Guesses.ToLookup(name => name);
        if (Truth is null)
        {
            new TextTable(["class", "rows"], [.. Names.Select(string[] (name) => [name, $"{given[name].Count():N0}"])])
                .Print(terminal);
            return;
        }

        terminal.Print($"accuracy {100 * Accuracy:F2}% ({Right.Count():N0} of {Known.Count():N0})");
        ILookup<string, string>[] tallies = [Known.ToLookup(name => name), given, Right.ToLookup(name => name)];
        new TextTable(["class", "known", "given", "right"],
            [.. Names.Union(Known).Select(string[] (name) => [name, .. tallies.Select(tally => $"{tally[name].Count():N0}")])])
            .Print(terminal);
    }

    public void WriteMembers(Utf8JsonWriter json)
    {
        if (Array.TrueForAll(Names, name => Classes.WholeNumber(name) is not null))
            json.WriteArray("labels", ByRow, name => json.WriteRawValue(name ?? "null"));
        else
            json.WriteArray("labels", ByRow, json.WriteStringValue);
        json.WriteNumber("dimension", Dimension);
        if (Truth is not null)
            json.WriteNumber("accuracy", Accuracy);
    }
}
