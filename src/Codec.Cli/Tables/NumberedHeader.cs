namespace OmegaK.Cli.Tables;

/// <summary>Weighs whether a first row that holds numbers names the columns, as years, doses and wavelengths do.</summary>
internal sealed class NumberedHeader
{
    private const int SampleRows = 200, FirstYear = 1800, LastYear = 2100;

    // So many numbers at equal steps are no accident, even among small whole ones.
    private const int LongRun = 5;

    private readonly Row _row;
    private readonly List<Row> _below;
    private readonly int[] _numeric, _numbered;
    private readonly double[] _values;

    /// <param name="rows">The row in question, and those below it.</param>
    /// <param name="numeric">The columns that hold numbers.</param>
    public NumberedHeader(List<Row> rows, int[] numeric)
    {
        (_row, _below, _numeric) = (rows[0], [.. rows.Skip(1).Take(SampleRows)], numeric);
        _numbered = Array.FindAll(numeric, _row.IsNumber);
        _values = Values(_row);
    }

    public bool IsYears => _values.Length > 1 && StandsOut(values => AreYears(values) && AreEvenlySpaced(values))
        && (_values.Length > 2 || Math.Abs(_values[1] - _values[0]) == 1 || IsUnlikeTheRest);

    public bool IsCertain => _below.Count > 0 && _values.Length > 0 && (IsYears || IsQuotedAlone || HasEmptyCorner
        || (Words >= 2 && Words >= _values.Length)
        || (_values.Length >= LongRun && StandsOut(AreEvenlySpaced))
        || (Words > 0 && (StandsOut(AreYears) || (_values.Length > 2 && StandsOut(AreEvenlySpaced))))
        || (IsUnlikeTheRest && (HasHeading ? StandsOut(AreYears) || (_values.Length > 2 && AreInOrder(_values))
            : _values.Length > 2 && StandsOut(AreEvenlySpaced))));

    public bool IsPossible => _below.Count > 0 && (HasHeading || (_values.Length > 2 && StandsOut(AreEvenlySpaced))
        || (_values.Length > 1 && AreInOrder(_values) && IsUnlikeTheRest));

    /// <summary>The cells that are words where numbers follow.</summary>
    private int Words => _numeric.Count(_row.IsText);

    /// <summary>Whether it has text that does not come again in its column, as a class's name would.</summary>
    private bool HasHeading => Enumerable.Range(0, _row.Width)
        .Any(column => _row.IsText(column) && !_below.Exists(row => row[column].SequenceEqual(_row[column])));

    /// <summary>R quotes names and not numbers.</summary>
    private bool IsQuotedAlone => _row.IsAllQuoted && !_below.Exists(row => row.IsAllQuoted);

    /// <summary>pandas leaves the cell above its index empty.</summary>
    private bool HasEmptyCorner => _row[0].IsEmpty && _row.Filled >= _row.Width - 1 && RowNames.AreDistinct(_below)
        && (RowNames.CountUp(_below) || _below.TrueForAll(row => row.IsText(0))
            || _values.Index().All(each => each.Item == each.Index));

    private bool IsUnlikeTheRest => 2 * _numbered.Where((column, i) => IsUnlike(_values[i], column)).Count() > _values.Length;

    private static bool AreYears(double[] values) =>
        AreInOrder(values) && Array.TrueForAll(values, value => value is >= FirstYear and <= LastYear && double.IsInteger(value));

    private static bool AreInOrder(double[] values) =>
        Steps(values).All(step => step > 0) || Steps(values).All(step => step < 0);

    private static bool AreEvenlySpaced(double[] values) =>
        AreInOrder(values) && Steps(values).All(step => Math.Abs(step / (values[1] - values[0]) - 1) < 1e-6);

    private static IEnumerable<double> Steps(double[] values) => values.Zip(values.Skip(1), (before, after) => after - before);

    private static double Value(Row row, int column) =>
        Numbers.Parse(row[column], '.') ?? Numbers.Parse(row[column], ',') ?? double.NaN;

    private double[] Values(Row row) => Array.ConvertAll(_numbered, column => Value(row, column));

    /// <summary>Whether the row has a pattern that few of those below have.</summary>
    private bool StandsOut(Func<double[], bool> pattern) =>
        pattern(_values) && 4 * _below.Count(row => pattern(Values(row))) <= _below.Count;

    /// <summary>A whole number above fractions, or one far outside the column's range.</summary>
    private bool IsUnlike(double value, int column)
    {
        const int LeastRows = 4;
        double[] others = [.. _below.Select(row => Value(row, column)).Where(double.IsFinite)];
        if (others.Length < LeastRows)
            return false;
        double least = others.Min(), most = others.Max();
        double margin = Math.Max(most - least, Math.Abs(most) / 2);
        return (margin > 0 && (value < least - margin || value > most + margin))
            || (!_row[column].ContainsAny('.', ',') && 4 * others.Count(double.IsInteger) <= others.Length);
    }
}
