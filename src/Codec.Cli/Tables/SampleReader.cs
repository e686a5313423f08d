using OmegaK.Clustering;

namespace OmegaK.Cli.Tables;

/// <summary>Reads the numbers of some columns, and settles which rows take part.</summary>
internal sealed class SampleReader
{
    private const int LongestQuote = 40, Witnesses = 101, MostListed = 5;

    private readonly Table _table;
    private readonly int[] _columns;
    private readonly char _mark;

    public SampleReader(Table table, int[] columns)
    {
        (_table, _columns) = (table, columns);
        _mark = table.Format.DecimalMark ?? DecimalMark();
    }

    private Missing Missing => _table.Format.Missing;

    /// <param name="label">A column of classes, without which a row is of no use.</param>
    /// <param name="means">What stands in for missing values, if not the columns' own means.</param>
    public Sample Read(int? label, IReadOnlyList<double>? means)
    {
        // Spreadsheets pad a table with empty rows. Only a user who expects missing values takes those for part of it.
        int end = _table.Body.FindLastIndex(row => !row.IsEmpty) + 1;
        List<Row> rows = _table.Body[..end];
        if (Missing == Missing.Refuse)
            LeaveOut(rows, row => row.IsEmpty, "empty");
        if (!_table.Format.KeepsTotals)
            LeaveOutTotals(rows);
        if (Missing == Missing.Skip)
            LeaveOut(rows, LacksValue, "a value is missing");
        if (label is { } classes)
            LeaveOut(rows, row => _table.Class(row, classes) is null, "the class is missing");
        if (rows is [])
            throw new InvalidDataException($"every row lacks a value{(Missing == Missing.Skip ? "; try --missing mean" : "")}");

        var points = ToPoints(rows, means);
        if (_columns.Where((column, i) => IsBlurred(rows, column, points, i)).ToArray() is [_, ..] blurred)
            Remark($"the values of {_table.List(blurred)} differ only beyond the 7 digits that are kept; subtract an offset");
        int next = 0;
        int?[] places = [.. _table.Body.Take(Missing == Missing.Refuse ? end : _table.Body.Count)
            .Select(row => next < rows.Count && rows[next] == row ? next++ : (int?)null)];
        return new(_table, _columns, points, places) { DecimalMark = _mark };
    }

    private static string Lines(List<Row> rows) => rows switch
    {
        [var only] => $"line {only.Line}",
        { Count: <= MostListed } => $"lines {string.Join(", ", rows.Select(row => row.Line))}",
        _ => $"{rows.Count:N0} rows, on {Lines(rows[..MostListed])}, ...",
    };

    private void Remark(string text) => _table.Remarks.Add(text);

    private bool LacksValue(Row row) => Array.Exists(_columns, column => Numbers.IsMissing(row[column]));

    private void LeaveOut(List<Row> rows, Predicate<Row> unwanted, string cause)
    {
        if (rows.FindAll(unwanted) is not [_, ..] found)
            return;
        Remark($"left out {Lines(found)} ({cause})");
        rows.RemoveAll(unwanted);
    }

    private void LeaveOutTotals(List<Row> rows)
    {
        var totals = new Totals(
            rows.FindAll(row => !row.IsEmpty), _columns, (row, column) => Numbers.Parse(row[column], _mark) ?? double.NaN);
        var (certain, doubtful) = totals.Find(_table.NameColumns);
        LeaveOut(rows, certain.Contains, "totals of other rows; if not, add --keep-totals");
        if (doubtful is not [])
            Remark($"took {Lines(doubtful)} for data, though named like totals");
    }

    private Points ToPoints(List<Row> rows, IReadOnlyList<double>? means)
    {
        if (Missing == Missing.Mean && rows.FindAll(LacksValue) is [_, ..] lacking)
        {
            means ??= Array.ConvertAll(_columns, column => Mean(rows, column));
            Remark($"put the column's mean for each missing value of {Lines(lacking)}");
        }

        return Points.FromRows(rows.Select(row => _columns.Select((column, i) =>
            Missing == Missing.Mean && Numbers.IsMissing(row[column]) ? means![i] : Value(row, column)).ToArray()));
    }

    private double Mean(List<Row> rows, int column) =>
        rows.Where(row => !Numbers.IsMissing(row[column])).Average(row => (double?)Value(row, column))
        ?? throw new InvalidDataException($"{_table.Name(column)} has no values, and so no mean");

    /// <summary>
    /// By the vote of the values that are numbers with only one mark. Those such as 1,234 are numbers with both.
    /// </summary>
    private char DecimalMark()
    {
        var readings = _table.Body.SelectMany(row => _columns.Where(column => row[column].ContainsAny('.', ','))
            .Select(column => (row, column, Point: Numbers.Parse(row[column], '.'), Comma: Numbers.Parse(row[column], ','))))
            .Where(cell => cell.Point != cell.Comma);
        bool[] votes = [.. readings.Where(cell => cell.Point is null || cell.Comma is null).Take(Witnesses)
            .Select(cell => cell.Point is null)];
        if (votes is not [])
            return 2 * votes.Count(forComma => forComma) > votes.Length ? ',' : '.';

        // Where the decimal mark is a comma, spreadsheets part cells by semicolons.
        char usual = _table.Separator == ';' ? ',' : '.';
        var doubtful = readings.FirstOrDefault(cell => !cell.row[cell.column].Contains(usual));
        if (doubtful is ({ } row, var column, var point, var comma))
            throw _table.Fault(row, column, $"'{row[column]}' may be {point} or {comma}; add --decimal point or --decimal comma");
        return usual;
    }

    private double Value(Row row, int column)
    {
        const string Remedy = "add --missing skip or --missing mean";
        var cell = row[column];
        double? value = Numbers.Parse(cell, _mark);
        if (value is >= -Points.MaxValue and <= Points.MaxValue)
            return value.Value;
        string quoted = cell.Length > LongestQuote ? $"'{cell[..LongestQuote]}...'" : $"'{cell}'";
        throw _table.Fault(row, column, cell.IsEmpty ? $"the value is missing; {Remedy}"
            : Numbers.IsMissing(cell) ? $"{quoted} is not a number; {Remedy}"
            : value is not null ? $"{quoted} is beyond ±1e15"
            : row.IsNumber(column) ? $"{quoted} does not have the table's decimal mark, '{_mark}'"
            : !_table.HasHeader && row == _table.Body[0] ? $"{quoted} is not a number; for a header, add --header"
            : $"{quoted} is not a number; mend it, or name the other columns with --columns");
    }

    /// <summary>Whether single precision leaves a column that is not constant fewer than about a hundred steps.</summary>
    private bool IsBlurred(List<Row> rows, int column, Points points, int coordinate)
    {
        const double LeastRange = 1e-5;
        double first = points[0][coordinate];
        return Enumerable.Range(0, points.Count).All(i => Math.Abs(points[i][coordinate] - first) <= LeastRange * Math.Abs(first))
            && rows.Select(row => Numbers.Parse(row[column], _mark)).OfType<double>().Distinct().Skip(1).Any();
    }
}
