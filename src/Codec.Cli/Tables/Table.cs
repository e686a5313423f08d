using OmegaK.Clustering;

namespace OmegaK.Cli.Tables;

/// <summary>A CSV file as people save it. Each fault is an <see cref="InvalidDataException"/> that names its place.</summary>
internal sealed class Table
{
    private const int LongestQuote = 40, Witnesses = 101;

    private readonly TableLayout _layout;
    private readonly char _separator;
    private readonly char? _decimalMark;

    public Table(string text, TableFormat format)
    {
        // Excel reads the separator from a first line such as "sep=;".
        bool declared = text is ['s', 'e', 'p', '=', _, '\r' or '\n', ..];
        char? separator = format.Separator ?? (declared ? text[4] : RowSplitter.Guess(text));
        (_separator, _decimalMark) = (separator ?? '\t', format.DecimalMark);
        List<Row> rows = [.. new RowSplitter(text, _separator).Rows().Skip(declared ? 1 : 0)];
        _layout = rows is [] ? throw new InvalidDataException("the table is empty") : new TableLayout(rows, format.HasHeader);

        _layout.Body.ForEach(RefuseIfRagged);
        if (format.Separator is null && !declared)
            RefuseIfCommasMayBeDecimal();
        if (_layout.Titles is [.., var title])
            Remarks.Add(title.Line == 1 ? "skipped line 1 as a title" : $"skipped lines 1 to {title.Line} as a title");
        if (!HasHeader && Width > 2 && Enumerable.Range(1, Width - 1).All(CountsUp))
            Remarks.Add($"took line {rows[0].Line} for data; if it names the columns, add --header");
    }

    public int Width => _layout.Width;

    public bool HasHeader => _layout.Header is not null;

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

    /// <summary>A first column with no name in the header is the row index that R and pandas write, and is left out.</summary>
    public int[] NumericColumns(int? except)
    {
        bool indexed = _layout.Header is { } header && header[0].IsEmpty;
        int[] chosen = Array.FindAll(_layout.Numeric, column => column != except && !(indexed && column == 0));
        if (Enumerable.Range(0, Width).Except(chosen).Where(column => column != except).ToArray() is [_, ..] others)
            Remarks.Add($"left out {List(others)} (text, empty or unnamed)");
        return chosen is [] ? throw new InvalidDataException("no other column holds numbers") : chosen;
    }

    public string[] Texts(int column) =>
        [.. _layout.Body.Select(row =>
            row[column].IsEmpty ? throw Fault(row, column, "the value is missing") : row[column].ToString())];

    public bool IsEmpty(int column) => _layout.Body.TrueForAll(row => row[column].IsEmpty);

    public Points Points(int[] columns)
    {
        char mark = _decimalMark ?? DecimalMark(columns);
        var points = Clustering.Points.FromRows(_layout.Body.Select(row => Array.ConvertAll(columns, i => Value(row, i, mark))));
        if (columns.Where((column, i) => IsBlurred(column, points, i, mark)).ToArray() is [_, ..] blurred)
            Remarks.Add($"the values of {List(blurred)} differ only beyond the 7 digits that are kept; subtract an offset");
        return points;
    }

    private string List(IEnumerable<int> columns) =>
        string.Join(", ", columns.Take(12).Select(Name)) + (columns.Skip(12).Any() ? ", ..." : "");

    private InvalidDataException Fault(Row row, int column, string cause) => new(
        $"line {row.Line}, column {column + 1}{(_layout.Header?[column].IsEmpty == false ? $" ({Name(column)})" : "")}: {cause}");

    private bool CountsUp(int column) =>
        int.TryParse(_layout.Body[0][column - 1], out int before) && _layout.Body[0][column].SequenceEqual($"{before + 1}");

    private void RefuseIfRagged(Row row)
    {
        if (row.Width >= Width && Enumerable.Range(Width, row.Width - Width).All(column => row[column].IsEmpty))
            return;
        string cause = $"the row has {row.Width} cell{(row.Width == 1 ? "" : "s")}, where the table has {Width}";
        throw Fault(row, Math.Min(row.Width, Width), cause);
    }

    /// <summary>One name above rows such as 1,5 may be a title over two columns, or the header of one.</summary>
    private void RefuseIfCommasMayBeDecimal()
    {
        if (_separator == ',' && !HasHeader && Width == 2 && _layout.Titles is [.., { Width: 1 }]
            && _layout.Body.TrueForAll(row => Numbers.IsNumber($"{row[0]},{row[1]}")))
        {
            throw Fault(_layout.Body[0], 0, "the comma may part two columns or be a decimal mark; add --separator comma or tab");
        }
    }

    /// <summary>
    /// By the vote of the values that are numbers with only one mark. Those such as 1,234 are numbers with both.
    /// </summary>
    private char DecimalMark(int[] columns)
    {
        var readings = _layout.Body.SelectMany(row => columns.Where(column => row[column].ContainsAny('.', ','))
            .Select(column => (row, column, Point: Numbers.Parse(row[column], '.'), Comma: Numbers.Parse(row[column], ','))))
            .Where(cell => cell.Point != cell.Comma);
        bool[] votes = [.. readings.Where(cell => cell.Point is null || cell.Comma is null).Take(Witnesses)
            .Select(cell => cell.Point is null)];
        if (votes is not [])
            return 2 * votes.Count(forComma => forComma) > votes.Length ? ',' : '.';

        // Where the decimal mark is a comma, spreadsheets part cells by semicolons.
        char usual = _separator == ';' ? ',' : '.';
        var doubtful = readings.FirstOrDefault(cell => !cell.row[cell.column].Contains(usual));
        if (doubtful is ({ } row, var column, var point, var comma))
            throw Fault(row, column, $"'{row[column]}' may be {point} or {comma}; add --decimal point or --decimal comma");
        return usual;
    }

    private double Value(Row row, int column, char mark)
    {
        var cell = row[column];
        double? value = Numbers.Parse(cell, mark);
        if (value is >= -Clustering.Points.MaxValue and <= Clustering.Points.MaxValue)
            return value.Value;
        string quoted = cell.Length > LongestQuote ? $"'{cell[..LongestQuote]}...'" : $"'{cell}'";
        throw Fault(row, column, cell.IsEmpty ? "the value is missing"
            : value is not null ? $"{quoted} is beyond ±1e15"
            : row.IsNumber(column) ? $"{quoted} does not have the table's decimal mark, '{mark}'"
            : !HasHeader && row == _layout.Body[0] && row.IsText(column) ? $"{quoted} is not a number; for a header, add --header"
            : $"{quoted} is not a number");
    }

    /// <summary>Whether single precision leaves a column that is not constant fewer than about a hundred steps.</summary>
    private bool IsBlurred(int column, Points points, int coordinate, char mark)
    {
        const double leastRange = 1e-5;
        double first = Value(_layout.Body[0], column, mark);
        return Enumerable.Range(0, points.Count).All(i => Math.Abs(points[i][coordinate] - first) <= leastRange * Math.Abs(first))
            && _layout.Body.Exists(row => Value(row, column, mark) != first);
    }
}
