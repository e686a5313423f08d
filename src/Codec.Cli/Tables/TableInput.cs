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

    private readonly Option<bool> _header =
        Flags.Switch("--header", "The first row names the columns, even if it holds numbers.");

    public Option[] Options => [_columns, _separator, _decimalMark, _header];

    public Table Load(Invocation call, string path)
    {
        string name = Paths.InputName(path);
        var format = new TableFormat(call.Get(_separator), call.Get(_decimalMark), call.Get(_header));
        using var stream = call.OpenInput(path);
        return CommandException.Blame(name, () => new Table(TableText.Read(stream), format));
    }

    /// <summary>The columns that --columns names, or else all that hold numbers but <paramref name="label"/>.</summary>
    public int[] ColumnsOf(Invocation call, Table table, int? label) => call.Get(_columns) is { } names
        ? [.. names.Split(',', StringSplitOptions.TrimEntries).Select(table.Find)]
        : table.NumericColumns(except: label);
}
