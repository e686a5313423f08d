namespace OmegaK.Cli.Tables;

/// <summary>The first columns in which R and pandas name or number the rows. They are no measurements.</summary>
internal static class RowNames
{
    // What such a column is called once the table has been read and saved again.
    private static readonly HashSet<string> Headings =
        new(["rownames", "row.names", "row", "index", "id", "Unnamed: 0", "...1", "#"], StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a header lacks the cell above the rows' names, as R's write.table leaves it.</summary>
    public static bool HaveNoHeading(Row header, List<Row> body, char separator)
    {
        int width = header.Width + 1;
        if (!body.TrueForAll(row => row.Width == width) || body.TrueForAll(row => row[width - 1].IsEmpty)
            || !Enumerable.Range(1, width - 1).Any(column => !body[0].IsText(column)) || !AreDistinct(body))
        {
            return false;
        }

        // Among commas, one cell too many in every row is more often a decimal comma. Among spaces, it may be a title.
        return (header.IsAllQuoted && body.TrueForAll(row => row.StartsQuoted) && !body[0].IsAllQuoted)
            || (separator != ',' && width > 2 && header[0] is not ['#', ..]
                && (separator != ' ' || CountUp(body) || body.TrueForAll(row => row.IsText(0))));
    }

    /// <summary>How many columns at the start have no name, or count the rows under a name that says so.</summary>
    public static int Count(Row header, List<Row> body) =>
        Headings.Contains(header[0].ToString()) && CountUp(body)
            ? 1
            : Enumerable.Range(0, header.Width).TakeWhile(column => header[column].IsEmpty).Count();

    /// <summary>Whether the first column counts from 0 or 1. The last row may be one of totals.</summary>
    public static bool CountUp(List<Row> body) => body.Count > 1 && int.TryParse(body[0][0], out int first) && first is 0 or 1
        && body.Where(row => !row.IsEmpty).Index().All(each =>
            int.TryParse(each.Item[0], out int number) ? number == first + each.Index : each.Item == body[^1]);

    public static bool AreDistinct(List<Row> body) =>
        body.Select(row => row[0].ToString()).Distinct().Count() == body.Count && !body.Exists(row => row[0].IsEmpty);
}
