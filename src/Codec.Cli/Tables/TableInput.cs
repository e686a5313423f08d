using System.CommandLine;
using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Tables;

/// <summary>Reads a table, and holds the options that say how.</summary>
internal sealed class TableInput
{
    private readonly Option<string?> _columns =
        Flags.Text("--columns", "a,b", "The columns to use, by name or by number from 1. Default: all that hold numbers.");

    private readonly Option<char?>
        _separator = Flags.Choice("--separator", "What parts the cells. Default: told from the file.",
            ("comma", ','), ("semicolon", ';'), ("tab", '\t'), ("bar", '|'), ("space", ' ')),
        _decimalMark = Flags.Choice("--decimal", "The decimal mark. Default: told from the file.",
            ("point", '.'), ("comma", ','));

    private readonly Option<Missing?> _missing = Flags.Choice(
        "--missing", "What to do with a missing value: stop, leave out its row, or use its column's mean. Default: refuse.",
        ("refuse", Missing.Refuse), ("skip", Missing.Skip), ("mean", Missing.Mean));

    private readonly Option<bool>
        _header = Flags.Switch("--header", "The first row names the columns, even if it holds numbers."),
        _noHeader = Flags.Switch("--no-header", "The first row is data, even if it looks like years or other names."),
        _keepTotals = Flags.Switch("--keep-totals", "Use every row, even one that sums up the others.");

    public Option[] Options => [_columns, _missing, _separator, _decimalMark, _header, _noHeader, _keepTotals];

    public Table Load(Invocation call, string path)
    {
        call.AllowOneOf(_header, _noHeader);
        bool? hasHeader = call.Get(_header) ? true : call.Get(_noHeader) ? false : null;
        var format = new TableFormat(
            call.Get(_separator), call.Get(_decimalMark), hasHeader, call.Get(_missing) ?? Missing.Refuse, call.Get(_keepTotals));
        using var stream = call.OpenInput(path);
        return CommandException.Blame(Paths.InputName(path), () =>
        {
            var (text, needsMark) = TableText.Read(stream);
            return new Table(text, format) { NeedsByteOrderMark = needsMark };
        });
    }

    /// <summary>The columns that --columns names, or else all that hold numbers but <paramref name="label"/>.</summary>
    public int[] ColumnsOf(Invocation call, Table table, int? label) => call.Get(_columns) is { } names
        ? [.. names.Split(',', StringSplitOptions.TrimEntries).Select(table.Find)]
        : table.NumericColumns(except: label);
}
