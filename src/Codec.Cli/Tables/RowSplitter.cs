namespace OmegaK.Cli.Tables;

/// <summary>
/// Splits text into rows and cells as RFC 4180 has it, with any separator. A space stands for any run of blanks.
/// </summary>
internal sealed class RowSplitter(string text, char separator)
{
    private const string Separators = "\t;|, ";
    private const int SampleRows = 100;

    // Blanks split whatever tabs do, and find numbers within names too, so they must do clearly better.
    private const double SpaceShare = 0.7;

    private readonly string _ends = separator == ' ' ? " \t\r\n" : $"{separator}\r\n";
    private int _at, _line = 1, _quoted;

    /// <summary>The separator that splits most rows and leaves the most of their text as numbers; null for one column.</summary>
    public static char? Guess(string text) => Separators
        .Select(separator => (Separator: (char?)separator, Rows: Sample(text, separator)))
        .Where(trial => 2 * trial.Rows.Count(row => row.Width > 1) >= trial.Rows.Count)
        .Select(trial => (trial.Separator, Digits: Digits(trial.Rows) * (trial.Separator == ' ' ? SpaceShare : 1)))
        .Where(trial => trial.Digits > 0)
        .DefaultIfEmpty().MaxBy(trial => trial.Digits).Separator;

    /// <summary>The rows, those of empty cells too. A blank line is none.</summary>
    /// <exception cref="InvalidDataException">A quotation mark is never closed.</exception>
    public IEnumerable<Row> Rows()
    {
        List<ReadOnlyMemory<char>> cells = [];
        while (_at < text.Length)
        {
            int line = _line;
            cells.Clear();
            _quoted = 0;
            do
                cells.Add(Cell(cells.Count));
            while (TakeSeparator());
            _at += text.AsSpan(_at).StartsWith("\r\n") ? 2 : 1;
            _line++;
            if (cells is not [{ IsEmpty: true }] || _quoted > 0)
                yield return new Row(line, [.. cells], _quoted);
        }
    }

    private static int Digits(List<Row> rows) =>
        rows.Where(row => row.Width > 1).Sum(row => Enumerable.Range(0, row.Width).Where(row.IsNumber).Sum(i => row[i].Length));

    private static List<Row> Sample(string text, char separator)
    {
        List<Row> rows = [];
        try
        {
            foreach (var row in new RowSplitter(text, separator).Rows().Where(row => !row.IsEmpty).Take(SampleRows))
                rows.Add(row);
        }
        catch (InvalidDataException)
        {
            // The rows so far are evidence enough. If this is the separator, the real reading reports the fault.
        }

        return rows;
    }

    private bool TakeSeparator()
    {
        if (separator == ' ')
            SkipBlanks();
        if (_at == text.Length || text[_at] is '\r' or '\n')
            return false;
        _at += separator == ' ' ? 0 : 1;
        return true;
    }

    private void SkipBlanks()
    {
        while (_at < text.Length && (text[_at] == ' ' || (text[_at] == '\t' && separator != '\t')))
            _at++;
    }

    private ReadOnlyMemory<char> Cell(int column)
    {
        SkipBlanks();
        if (_at == text.Length || text[_at] != '"')
            return Bare().Trim();
        _quoted += _quoted == column ? 1 : 0;
        var (quoted, rest) = (Quoted(column), Bare().TrimEnd());
        return rest.IsEmpty ? quoted.Trim() : $"{quoted}{rest}".AsMemory();
    }

    private ReadOnlyMemory<char> Bare()
    {
        int start = _at, length = text.AsSpan(start).IndexOfAny(_ends);
        _at = length < 0 ? text.Length : start + length;
        return text.AsMemory(start.._at);
    }

    private ReadOnlyMemory<char> Quoted(int column)
    {
        int start = _at + 1;
        do
        {
            _at = NextQuote(_at + 1) + 1;
            if (_at == 0)
                throw new InvalidDataException($"line {_line}, column {column + 1}: a quotation mark is never closed");
        }
        while (_at < text.Length && text[_at] == '"');

        var inside = text.AsMemory(start..(_at - 1));
        _line += inside.Span.Count('\n');
        if (!inside.Span.Contains('"'))
            return inside;
        string escape = separator == ' ' && inside.Span.Contains("\\\"", StringComparison.Ordinal) ? "\\\"" : "\"\"";
        return inside.ToString().Replace(escape, "\"", StringComparison.Ordinal).AsMemory();
    }

    /// <summary>Between spaces, as R writes a table, a backslash makes a quotation mark part of the text.</summary>
    private int NextQuote(int from)
    {
        int at = text.IndexOf('"', from);
        while (separator == ' ' && at > 0 && text[at - 1] == '\\')
            at = text.IndexOf('"', at + 1);
        return at;
    }
}
