using System.Text.RegularExpressions;

namespace OmegaK.Cli.Tables;

/// <summary>
/// Finds the rows that sum up others: by their arithmetic, or by a name such as Total at the table's foot. A name alone
/// does not settle it elsewhere, since firms and cereals are called that too.
/// </summary>
/// <param name="value">A cell's number, or NaN.</param>
internal sealed partial class Totals(List<Row> rows, int[] columns, Func<Row, int, double> value)
{
    // What rounding the shown values may do to their sum.
    private const double Tolerance = 0.005;

    // The sum of fewer rows is too often met by chance.
    private const int LeastUnnamed = 4;

    /// <param name="nameColumns">Where a row's name may stand.</param>
    /// <returns>The rows of totals, and those that only have the name of one.</returns>
    public (HashSet<Row> Certain, List<Row> Doubtful) Find(int[] nameColumns)
    {
        bool Has(Row row, Regex name) => Array.Exists(nameColumns, column => name.IsMatch(row[column]));
        HashSet<Row> named = [.. rows.Where(row => Has(row, WithinName()) || Has(row, WholeName()))];
        if (2 * named.Count > rows.Count && rows.Count > 2 * LeastUnnamed)
            named.Clear();
        List<Row> plain = rows.FindAll(row => !named.Contains(row));
        if (plain.Count < 2)
            return ([], []);

        HashSet<Row> certain = [.. rows.AsEnumerable().Reverse().TakeWhile(row => named.Contains(row) && Has(row, WholeName()))];
        certain.UnionWith(Confirmed(named, plain));
        if (plain.Count > LeastUnnamed && IsSumOf(plain[^1], plain[..^1]))
            certain.Add(plain[^1]);
        else if (plain.Count > LeastUnnamed && IsSumOf(plain[0], plain[1..]))
            certain.Add(plain[0]);
        return (certain, rows.FindAll(row => named.Contains(row) && !certain.Contains(row)));
    }

    private static bool Matches(double total, double sum) => sum != 0 && Math.Abs(total - sum) <= Tolerance * Math.Abs(sum);

    /// <summary>The named rows that sum, in a column, all the plain rows or the run of them just above or below.</summary>
    private IEnumerable<Row> Confirmed(HashSet<Row> named, List<Row> plain)
    {
        if (named.Count == 0)
            yield break;
        double[] whole = Sums(plain);
        for (int i = 0; i < rows.Count; i++)
        {
            Row row = rows[i];
            if (named.Contains(row) && new[] { whole, Sums(Run(i, -1)), Sums(Run(i, 1)) }.Any(sums =>
                3 * columns.Where((column, j) => Matches(value(row, column), sums[j])).Count() >= columns.Length))
            {
                yield return row;
            }
        }

        List<Row> Run(int from, int step)
        {
            List<Row> run = [];
            for (int i = from + step; i >= 0 && i < rows.Count && !named.Contains(rows[i]); i += step)
                run.Add(rows[i]);
            return run.Count > 1 ? run : [];
        }
    }

    /// <summary>In at least half of the columns, and larger than all the others in one. That is quick to disprove.</summary>
    private bool IsSumOf(Row row, List<Row> others)
    {
        int[] largest = Array.FindAll(columns, column => Math.Abs(value(row, column)) is > 0 and var size
            && !others.Exists(other => Math.Abs(value(other, column)) >= size));
        if (largest is [])
            return false;
        double[] sums = Sums(others);
        int[] summed = [.. columns.Where((column, j) => Matches(value(row, column), sums[j]))];
        return 2 * summed.Length >= columns.Length && summed.Intersect(largest).Any();
    }

    private double[] Sums(List<Row> summed) =>
        Array.ConvertAll(columns, column => summed.Select(row => value(row, column)).Where(double.IsFinite).Sum());

    [GeneratedRegex(@"\b(sub-?)?totals?\b", RegexOptions.IgnoreCase)]
    private static partial Regex WithinName();

    [GeneratedRegex(@"^((grand\ |sub-?)?total(s|e|es|t|\ général|\ general)?|totaal|sum(me|a|ma)?|somme|(ins)?gesamt(ergebnis)?"
        + @"|razem|итого|всего|合計|合计|总计|總計|합계|المجموع|all|overall|mean|average|avg|median|mittelwert|moyenne"
        + @"|min(imum)?|max(imum)?|count|st(d|d?\.?\ ?dev)|standard\ deviation)[.:]?$", RegexOptions.IgnoreCase)]
    private static partial Regex WholeName();
}
