namespace OmegaK.Cli.Tables;

/// <summary>Tells a table's titles, header and body apart, and which of its columns hold numbers.</summary>
internal sealed class TableLayout
{
    // A column holds numbers if at least half of its first values are numbers. Any other value in it is then an error.
    private const int SampleCells = 200;

    public TableLayout(List<Row> rows, bool hasHeader)
    {
        Width = WidthOf(rows);
        while (rows.TrueForAll(row => row[Width - 1].IsEmpty))
            Width--;
        Numeric = [.. Enumerable.Range(0, Width).Where(column => HoldsNumbers(rows, column))];
        if (Numeric is [])
            throw new InvalidDataException("no column holds numbers");

        int firstData = Math.Max(0, rows.FindIndex(row => IsFull(row) && 2 * Numeric.Count(row.IsNumber) > Numeric.Length));
        int header = FindHeader(rows[..firstData]) is >= 0 and var found ? found : hasHeader ? rows.FindIndex(IsFull) : -1;
        Titles = header >= 0 ? rows[..header] : [.. rows.Take(firstData).TakeWhile(IsTitle)];
        Header = header >= 0 ? rows[header] : null;
        Body = rows[(header >= 0 ? header + 1 : Titles.Count)..];
        if (Body is [])
            throw new InvalidDataException("there are no rows below the header");
    }

    /// <summary>The number of columns, without any at the end that are empty throughout.</summary>
    public int Width { get; }

    public int[] Numeric { get; }

    public List<Row> Titles { get; }

    public Row? Header { get; }

    public List<Row> Body { get; }

    /// <summary>That of the names just above the first numbers, if there are several; otherwise that of most rows.</summary>
    private static int WidthOf(List<Row> rows)
    {
        int usual = rows.CountBy(row => row.Width).MaxBy(width => (width.Value, width.Key)).Key;
        int first = rows.FindIndex(row => row.Width == usual || Enumerable.Range(0, row.Width).Any(row.IsNumber));
        bool isData = Enumerable.Range(0, rows[first].Width).Any(rows[first].IsNumber);
        return isData && first > 0 && rows[first - 1] is { Filled: > 1 } names && !IsTitle(names) ? names.Width : usual;
    }

    private static bool IsTitle(Row row) => row[0] is ['#', ..] || (row.Filled == 1 && row.IsText(0));

    private bool IsFull(Row row) => row.Width >= Width && 2 * row.Filled >= Width && (Width == 1 || !IsTitle(row));

    private bool HoldsNumbers(List<Row> rows, int column)
    {
        bool[] numbers = [.. rows.Where(row => row.Width >= Width && !Numbers.IsMissing(row[column]))
            .Take(SampleCells).Select(row => row.IsNumber(column))];

        // The first may be the column's name.
        return numbers.Skip(1).Count(number => !number) is var texts && numbers.Contains(true) && 2 * texts <= numbers.Length;
    }

    /// <summary>Of several rows of names in a run, it is the first, so that a bad first row of data is reported.</summary>
    private int FindHeader(List<Row> above)
    {
        int header = above.FindLastIndex(IsNames);
        while (Width > 1 && header > 0 && IsNames(above[header - 1]) && above[header - 1].Line == above[header].Line - 1)
            header--;
        return header;

        // A header may leave its first column unnamed, or begin with '#' as a comment does.
        bool IsNames(Row row) => row.Width >= Width && Numeric.Any(row.IsText) && !Numeric.Any(row.IsNumber)
            && (row.Filled >= Math.Max(2, Width / 2) || !row[Width - 1].IsEmpty);
    }
}
