namespace OmegaK.Cli.Tables;

/// <summary>The cells of one row, trimmed and unquoted, and the line of the file on which it starts.</summary>
/// <param name="quoted">How many cells, from the first on, stood in quotation marks.</param>
internal sealed class Row(int line, ReadOnlyMemory<char>[] cells, int quoted)
{
    public int Line => line;

    public int Width => cells.Length;

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled => cells.Count(cell => !cell.IsEmpty);

    public bool IsEmpty => Array.TrueForAll(cells, cell => cell.IsEmpty);

    public bool StartsQuoted => quoted > 0;

    public bool IsAllQuoted => quoted == cells.Length;

    /// <summary>A cell's text, which is empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int column] => column < cells.Length ? cells[column].Span : [];

    public bool IsNumber(int column) => Numbers.IsNumber(this[column]);

    /// <summary>Whether a cell holds something other than a number or a word for a missing one.</summary>
    public bool IsText(int column) => !Numbers.IsMissing(this[column]) && !IsNumber(column);

    /// <summary>Whether no line lies between another row and this one.</summary>
    public bool Follows(Row above) => line == above.Line + 1 + Enumerable.Range(0, above.Width).Sum(i => above[i].Count('\n'));

    /// <summary>This row with an empty cell before its first.</summary>
    public Row Indented() => new(line, [default, .. cells], quoted + 1);
}
