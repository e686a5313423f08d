namespace OmegaK.Cli.Tables;

/// <summary>The cells of one row, trimmed and unquoted, and the line of the file on which it starts.</summary>
internal sealed class Row(int line, ReadOnlyMemory<char>[] cells)
{
    public int Line => line;

    public int Width => cells.Length;

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled => cells.Count(cell => !cell.IsEmpty);

    /// <summary>A cell's text, which is empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int column] => column < cells.Length ? cells[column].Span : [];

    public bool IsNumber(int column) => Numbers.IsNumber(this[column]);

    /// <summary>Whether a cell holds something other than a number or a word for a missing one.</summary>
    public bool IsText(int column) => !Numbers.IsMissing(this[column]) && !IsNumber(column);
}
