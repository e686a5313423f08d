using System.Text.Json;
using OmegaK.Cli.Shell;
using OmegaK.Cli.Tables;

namespace OmegaK.Cli.Clusters;

/// <summary>The result of `classify`, for a person or as JSON.</summary>
/// <param name="Names">The classes that were learned.</param>
/// <param name="Labels">For each row that was classified, its index in <paramref name="Names"/>.</param>
/// <param name="Truth">Each row's known class, if the table has them.</param>
internal sealed record ClassSummary(string[] Names, int[] Labels, string[]? Truth, int Dimension)
{
    /// <summary>Each row's class on one line, as a CSV file of one column.</summary>
    public IEnumerable<string> Lines => Guesses.Select(AsCell);

    private IEnumerable<string> Guesses => Labels.Select(label => Names[label]);

    private IEnumerable<string> Right => Guesses.Where((guess, row) => guess == Truth![row]);

    private double Accuracy => (double)Right.Count() / Labels.Length;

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

        terminal.Print($"accuracy {100 * Accuracy:F2}% ({Right.Count():N0} of {Labels.Length:N0})");
        ILookup<string, string>[] tallies = [Truth.ToLookup(name => name), given, Right.ToLookup(name => name)];
        new TextTable(["class", "known", "given", "right"],
            [.. Names.Union(Truth).Select(string[] (name) => [name, .. tallies.Select(tally => $"{tally[name].Count():N0}")])])
            .Print(terminal);
    }

    public void WriteMembers(Utf8JsonWriter json)
    {
        if (Array.TrueForAll(Names, name => Classes.WholeNumber(name) is not null))
            json.WriteArray("labels", Guesses, name => json.WriteRawValue(name));
        else
            json.WriteArray("labels", Guesses, json.WriteStringValue);
        json.WriteNumber("dimension", Dimension);
        if (Truth is not null)
            json.WriteNumber("accuracy", Accuracy);
    }

    /// <summary>An apostrophe keeps a spreadsheet from running a name as a formula, and quotes from splitting it.</summary>
    private static string AsCell(string name)
    {
        bool isFormula = name is ['=' or '+' or '-' or '@', _, ..] && !Numbers.IsNumber(name);
        string cell = Terminal.Printable(isFormula ? $"'{name}" : name);
        return cell.ContainsAny(',', ';', '"') ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }
}
