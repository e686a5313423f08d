namespace OmegaK.Cli.Tables;

/// <summary>
/// A column of class names as numbers from 0. Names that are the same whole number, such as 1 and 1.0, are one class.
/// </summary>
internal sealed class Classes
{
    public Classes(string[] cells)
    {
        string[] names = Array.ConvertAll(cells, Canonical);
        Names = [.. names.Distinct().OrderBy(WholeNumber).ThenBy(name => name, StringComparer.Ordinal)];
        var numbers = Names.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        Labels = Array.ConvertAll(names, name => numbers[name]);
    }

    /// <summary>The distinct names, in order.</summary>
    public string[] Names { get; }

    /// <summary>Each row's index in <see cref="Names"/>.</summary>
    public int[] Labels { get; }

    /// <summary>The number that a name is, if writing it as one loses nothing.</summary>
    public static long? WholeNumber(string name) => long.TryParse(name, out long number) && $"{number}" == name ? number : null;

    private static string Canonical(string cell) =>
        cell.Split('.', ',') is [var whole, "0" or "00"] && WholeNumber(whole) is not null ? whole : cell;
}
