namespace OmegaK.Cli.Tables;

/// <summary>Tells a table's titles, header, body and notes apart, and which of its columns hold numbers.</summary>
internal sealed class TableLayout
{
    // A column holds numbers if at least half of its first values are numbers. Any other value in it is then an error.
    private const int SampleCells = 200;

    public TableLayout(List<Row> all, TableFormat format, char separator)
    {
        List<Row> rows = all.FindAll(row => !row.IsEmpty);
        if (rows is [])
            throw new InvalidDataException("the table is empty");
        int shortHeader = format.HasHeader == false ? -1 : IndentShortHeader(rows, separator);
        Width = WidthOf(rows);
        while (rows.TrueForAll(row => row[Width - 1].IsEmpty))
            Width--;
        Numeric = [.. Enumerable.Range(0, Width).Where(column => HoldsNumbers(rows, column))];
        int firstData = Math.Max(0, rows.FindIndex(row => IsFull(row) && 2 * Numeric.Count(row.IsNumber) > Numeric.Length));
        if (Numeric is [])
            throw new InvalidDataException("no column holds numbers");

        int titles = rows.Take(firstData).TakeWhile(row => IsTitle(row) || IsPreamble(row)).Count();
        int header = shortHeader >= 0 ? shortHeader : FindHeader(rows, titles, firstData, format.HasHeader);
        Titles = rows[..(header >= 0 ? header : titles)];
        Header = header >= 0 ? rows[header] : null;
        rows = rows[(header >= 0 ? header + 1 : titles)..];
        if (rows is [])
            throw new InvalidDataException("there are no rows below the header");

        Notes = FindNotes(rows);
        int start = Header is null ? rows[0].Line : Header.Line + 1;
        int end = Notes is [] ? int.MaxValue : rows[^(Notes.Count + 1)].Line;
        Body = all.FindAll(row => row.Line >= start && row.Line <= end);
        Numeric = Array.FindAll(Numeric, column => Body.Exists(row => row.IsNumber(column)));
    }

    /// <summary>The number of columns, without any at the end that are empty throughout.</summary>
    public int Width { get; }

    public int[] Numeric { get; }

    public List<Row> Titles { get; }

    public Row? Header { get; }

    /// <summary>The rows of data, those of empty cells too.</summary>
    public List<Row> Body { get; }

    public List<Row> Notes { get; }

    /// <summary>Whether the first row, which holds numbers, might as well be the other of header and data.</summary>
    public bool IsFirstRowInDoubt { get; private set; }

    private static int UsualWidth(List<Row> rows) => rows.CountBy(row => row.Width).MaxBy(width => (width.Value, width.Key)).Key;

    /// <summary>Gives a header that has no cell above the rows' names an empty one, and returns its index, or -1.</summary>
    private static int IndentShortHeader(List<Row> rows, char separator)
    {
        int usual = UsualWidth(rows), header = rows.FindIndex(row => row.Width == usual) - 1;
        if (header < 0 || !RowNames.HaveNoHeading(rows[header], rows[(header + 1)..], separator))
            return -1;
        rows[header] = rows[header].Indented();
        return header;
    }

    /// <summary>That of the names just above the first numbers, if there are several; otherwise that of most rows.</summary>
    private static int WidthOf(List<Row> rows)
    {
        int usual = UsualWidth(rows);
        int first = rows.FindIndex(row => row.Width == usual || Enumerable.Range(0, row.Width).Any(row.IsNumber));
        bool isData = Enumerable.Range(0, rows[first].Width).Any(rows[first].IsNumber);
        return isData && first > 0 && rows[first - 1] is { Filled: > 1 } names && !IsTitle(names)
            && (names.Width > usual || (rows[first].Follows(names) && rows[first].Width == usual)) ? names.Width : usual;
    }

    private static bool IsTitle(Row row) => row[0] is ['#', ..] || (row.Filled == 1 && row.IsText(0));

    /// <summary>A short row with words where numbers belong, such as one that gives the table's size and its classes.</summary>
    private bool IsPreamble(Row row) => row.Width < Width && Numeric.Any(row.IsText);

    private bool IsFull(Row row) => row.Width >= Width && 2 * row.Filled >= Width && (Width == 1 || !IsTitle(row));

    private bool HoldsNumbers(List<Row> rows, int column)
    {
        bool[] numbers = [.. rows.Where(row => row.Width >= Width && !Numbers.IsMissing(row[column]))
            .Take(SampleCells).Select(row => row.IsNumber(column))];

        // The first may be the column's name.
        return numbers.Skip(1).Count(number => !number) is var texts && numbers.Contains(true) && 2 * texts <= numbers.Length;
    }

    /// <summary>
    /// The last rows that have one cell of text. A row's name with no values looks the same, so something must set them apart.
    /// </summary>
    private List<Row> FindNotes(List<Row> rows)
    {
        int first = rows.FindLastIndex(row => Width == 1 || !IsTitle(row) || row.Filled == Width) + 1;
        while (first > 0 && first < rows.Count && !StartsNotes(rows[first], rows[first - 1]))
            first++;
        return first > 0 ? rows[first..] : [];

        static bool StartsNotes(Row row, Row above) =>
            !row.Follows(above) || row[0] is ['#' or '*', ..] || row[0].Contains(": ", StringComparison.Ordinal)
            || (row[0].Contains(' ') && (row.Width == 1 || above.IsNumber(0)));
    }

    /// <summary>The header's index, or -1.</summary>
    private int FindHeader(List<Row> rows, int titles, int firstData, bool? given)
    {
        if (given == false)
            return -1;
        int names = FindNames(rows[..firstData]), first = names >= 0 ? names + 1 : rows.FindIndex(titles, IsFull);
        if (first < 0)
            return -1;
        var numbered = new NumberedHeader(rows[first..], Numeric);
        if (names >= 0)
        {
            // Years may stand below a row that says what they measure, with one heading spread over their columns.
            var headings = Numeric.Select(column => rows[names][column].ToString()).Where(name => name is not "");
            return headings.Distinct().Count() == 1 && numbered.IsYears ? first : names;
        }

        bool isHeader = given ?? (first == titles || numbered.IsYears) && numbered.IsCertain;
        IsFirstRowInDoubt = given is null && (isHeader ? !rows[first][0].IsEmpty : numbered.IsPossible);
        return isHeader ? first : -1;
    }

    /// <summary>Of several rows of names in a run, it is the first, so that a bad first row of data is reported.</summary>
    private int FindNames(List<Row> above)
    {
        int header = above.FindLastIndex(IsNames);
        while (Width > 1 && header > 0 && IsNames(above[header - 1]) && above[header - 1].Line == above[header].Line - 1
            && !GroupsColumns(above[header - 1], above[header]))
        {
            header--;
        }
        return header;

        // A spreadsheet saves a heading that is merged over several columns in the first of them.
        bool GroupsColumns(Row upper, Row lower) =>
            lower.Filled >= Width && Numeric.All(lower.IsText) && Numeric.Any(column => column > 0 && upper[column].IsEmpty);

        // A header may leave its first column unnamed, or begin with '#' as a comment does.
        bool IsNames(Row row) => row.Width >= Width && Numeric.Any(row.IsText) && !Numeric.Any(row.IsNumber)
            && (row.Filled >= Math.Max(2, Width / 2) || !row[Width - 1].IsEmpty);
    }
}
