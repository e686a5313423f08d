using OmegaK.Clustering;

namespace OmegaK.Cli.Tables;

/// <summary>A CSV file as people save it. Each fault is an <see cref="InvalidDataException"/> that names its place.</summary>
internal sealed class Table
{
    private readonly TableLayout _layout;

    public Table(string text, TableFormat format)
    {
        // Excel reads the separator from a first line such as "sep=;".
        bool declared = text is ['s', 'e', 'p', '=', _, '\r' or '\n', ..];
        (Format, Separator) = (format, format.Separator ?? (declared ? text[4] : RowSplitter.Guess(text)));
        char separator = Separator ?? '\t';
        _layout = new TableLayout([.. new RowSplitter(text, separator).Rows().Skip(declared ? 1 : 0)], format, separator);

        Body.ForEach(RefuseIfRagged);
        if (format.Separator is null && !declared)
            RefuseIfCommasMayBeDecimal();
        if (_layout.Titles is [.., var title])
            Remarks.Add(title.Line == 1 ? "skipped line 1 as a title" : $"skipped lines 1 to {title.Line} as a title");
        if (_layout.Notes is [var note, .. var more])
            Remarks.Add(more is [] ? $"skipped line {note.Line} as a note" : $"skipped the lines from {note.Line} as notes");
        if (_layout.IsFirstRowInDoubt)
        {
            Remarks.Add(Header is null
                ? $"took line {Body[0].Line} for data; if it names the columns, add --header"
                : $"took line {Header.Line} for the columns' names; if it is data, add --no-header");
        }
    }

    public TableFormat Format { get; }

    /// <summary>What parts the cells, or null if there is only one column.</summary>
    public char? Separator { get; }

    /// <summary>Whether a copy in UTF-8 needs the mark, so that the spreadsheet which saved the table can read it.</summary>
    public bool NeedsByteOrderMark { get; init; }

    public int Width => _layout.Width;

    public Row? Header => _layout.Header;

    public bool HasHeader => Header is not null;

    public List<Row> Body => _layout.Body;

    /// <summary>Where a row's name may stand: in the first column, and in any of text.</summary>
    public int[] NameColumns => [.. Enumerable.Range(0, Width).Except(_layout.Numeric).Union([0])];

    /// <summary>What the user should know of how the file was read.</summary>
    public List<string> Remarks { get; } = [];

    public string Name(int column) => _layout.Header is { } header && !header[column].IsEmpty
        ? header[column].ToString()
        : $"column {column + 1}";

    /// <summary>The column of a name, in any case if none matches exactly.</summary>
    public int? Named(string name)
    {
        int[] all = [.. Enumerable.Range(0, Width)], exact = Array.FindAll(all, column => Name(column) == name);
        int[] alike = Array.FindAll(all, column => Name(column).Equals(name, StringComparison.OrdinalIgnoreCase));
        return (exact is [] ? alike : exact) switch
        {
            [] => null,
            [var only] => only,
            [var first, var second, ..] =>
                throw new InvalidDataException($"columns {first + 1} and {second + 1} are both named '{name}'"),
        };
    }

    /// <summary>The column of a name, or of a number from 1.</summary>
    public int Find(string name) => Named(name) ?? (int.TryParse(name, out int number) && number >= 1 && number <= Width
        ? number - 1
        : throw new InvalidDataException($"there is no column '{name}'; the table has "
            + (HasHeader ? List(Enumerable.Range(0, Width)) : $"no header, so its columns are 1 to {Width}")));

    /// <summary>The columns that hold numbers, but for those that name or count the rows.</summary>
    public int[] NumericColumns(int? except)
    {
        const int LeastCounted = 10;
        int names = Header is null ? 0 : RowNames.Count(Header, Body);
        int[] chosen = Array.FindAll(_layout.Numeric, column => column != except && column >= names);
        if (Enumerable.Range(0, Width).Except(chosen).Where(column => column != except).ToArray() is [_, ..] others)
            Remarks.Add($"left out {List(others)} (text, empty or the rows' names)");
        if (chosen is [0, _, ..] && Body.Count >= LeastCounted && RowNames.CountUp(Body))
            Remarks.Add($"{Name(0)} counts the rows; if it is no measurement, name the others with --columns");
        return chosen is [] ? throw new InvalidDataException("no other column holds numbers") : chosen;
    }

    /// <summary>A row's class, or null if it has none and the user allows that. Only then is NA not a class's name.</summary>
    public string? Class(Row row, int column) => Format.Missing != Missing.Refuse
        ? row[column] is "" or "NA" ? null : row[column].ToString()
        : row[column].IsEmpty ? throw Fault(row, column, "the value is missing; add --missing skip") : row[column].ToString();

    public bool IsEmpty(int column) => Body.TrueForAll(row => row[column].IsEmpty);

    /// <inheritdoc cref="SampleReader.Read"/>
    public Sample Sample(int[] columns, int? label = null, IReadOnlyList<double>? means = null) =>
        new SampleReader(this, columns).Read(label, means);

    public Points Points(int[] columns) => Sample(columns).Points;

    public string List(IEnumerable<int> columns) =>
        string.Join(", ", columns.Take(12).Select(Name)) + (columns.Skip(12).Any() ? ", ..." : "");

    public InvalidDataException Fault(Row row, int column, string cause) =>
        new($"line {row.Line}, column {column + 1}{(Header?[column].IsEmpty == false ? $" ({Name(column)})" : "")}: {cause}");

    /// <summary>
    /// Spreadsheets may leave off a row's last cells if they are empty. Between spaces, there is no telling which are gone.
    /// </summary>
    private void RefuseIfRagged(Row row)
    {
        bool fits = row.Width >= Width
            ? Enumerable.Range(Width, row.Width - Width).All(column => row[column].IsEmpty)
            : row.IsEmpty || (Separator != ' ' && (Format.Missing != Missing.Refuse || _layout.Numeric.All(i => i < row.Width)));
        if (fits)
            return;
        string cause = $"the row has {row.Width} cell{(row.Width == 1 ? "" : "s")}, where the table has {Width}";
        throw Fault(row, Math.Min(row.Width, Width), cause);
    }

    /// <summary>One name above rows such as 1,5 may be a title over two columns, or the header of one.</summary>
    private void RefuseIfCommasMayBeDecimal()
    {
        if (Separator == ',' && !HasHeader && Width == 2 && _layout.Titles is [.., { Width: 1 }]
            && Body.TrueForAll(row => Numbers.IsNumber($"{row[0]},{row[1]}")))
        {
            throw Fault(Body[0], 0, "the comma may part two columns or be a decimal mark; add --separator comma or tab");
        }
    }
}
