using System.Text;
using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Tables;

/// <summary>A column to add to a table, with a cell for each point of a sample: text, or a number of any type.</summary>
internal sealed record NewColumn(string Name, Func<int, object> Cell);

/// <summary>Writes a table back in the form in which it came, with more columns.</summary>
internal sealed class TableWriter(Sample sample)
{
    /// <summary>The table's own columns that are written. By default, all.</summary>
    public IReadOnlyList<int> Kept { get; init; } = [.. Enumerable.Range(0, sample.Table.Width)];

    /// <summary>Whether a terminal shows the table, so that control characters must be spelled out.</summary>
    public bool IsForScreen { get; init; }

    /// <summary>Whether a table that had no header gets one, to name the new columns.</summary>
    public bool AlwaysHasHeader { get; init; }

    /// <summary>An apostrophe keeps a spreadsheet from running text as a formula, and quotes from splitting it.</summary>
    public static string Cell(string text, ReadOnlySpan<char> separators)
    {
        bool isFormula = text is ['=' or '+' or '-' or '@', _, ..] && !Numbers.IsNumber(text) && !Numbers.IsMissing(text);
        string cell = isFormula ? $"'{text}" : text;
        bool needsQuotes = cell.ContainsAny(separators) || cell.ContainsAny('"', '\r', '\n')
            || (cell is "" && separators is [' ', ..]);
        return needsQuotes ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }

    /// <summary>A row that gave no point has empty cells in the new columns.</summary>
    /// <param name="source">The name of the file that was read.</param>
    /// <param name="target">The name of the new one. If only it ends in .csv or .tsv, that sets the separator.</param>
    public void Write(Stream output, string source, string target, IReadOnlyList<NewColumn> added)
    {
        var table = sample.Table;
        char separator = Separator(Path.GetExtension(source).ToLowerInvariant(), Path.GetExtension(target).ToLowerInvariant());

        // A spreadsheet may split at another separator than ours, and so start a cell in the middle of some text.
        string separators = $"{separator};\t", separatorsOfText = $"{separators},";
        using var writer = new StreamWriter(output, new UTF8Encoding(false), leaveOpen: true);
        if (table.NeedsByteOrderMark && !IsForScreen)
            writer.Write('\ufeff');
        if (table.Header is { } header)
            WriteRow(Own(header).Concat(added.Select(column => FreeName(column.Name))));
        else if (AlwaysHasHeader)
            WriteRow(Kept.Select(table.Name).Concat(added.Select(column => column.Name)));
        foreach (var (row, point) in table.Body.Zip(sample.Rows))
            WriteRow(Own(row).Concat(added.Select(column => point is { } index ? Format(column.Cell(index)) : "")));

        void WriteRow(IEnumerable<string> cells) => writer.Write(string.Join(separator, cells.Select(cell =>
            Cell(IsForScreen ? Terminal.Printable(cell) : cell, Numbers.IsNumber(cell) ? separators : separatorsOfText))) + "\n");
    }

    private IEnumerable<string> Own(Row row) => Kept.Select(column => row[column].ToString());

    private string Format(object cell) =>
        cell as string ?? $"{(cell is double number ? (float)number : cell)}".Replace('.', sample.DecimalMark);

    private char Separator(string source, string target) => (source == target ? "" : target, sample.Table.Separator) switch
    {
        (".tsv", _) => '\t',
        (".csv", not (',' or ';')) or (_, null) => sample.DecimalMark == ',' ? ';' : ',',
        (_, char own) => own,
    };

    /// <summary>The name, or the first of name_2, name_3 and so on that no column has.</summary>
    private string FreeName(string name) => Enumerable.Range(1, Kept.Count + 1).Select(i => i == 1 ? name : $"{name}_{i}")
        .First(free => !Kept.Any(column => sample.Table.Name(column).Equals(free, StringComparison.OrdinalIgnoreCase)));
}
