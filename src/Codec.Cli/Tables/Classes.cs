namespace OmegaK.Cli.Tables;

/// <summary>
/// A column of class names as numbers from 0. Names that are the same whole number, such as 1 and 1.0, are one class.
/// </summary>
internal sealed class Classes
{
    public const int Unknown = -1;

    /// <param name="cells">The names, with null for a row that has none.</param>
    public Classes(string?[] cells)
    {
        string?[] names = Array.ConvertAll(cells, cell => cell is null ? null : Canonical(cell));
        Names = [.. names.OfType<string>().Distinct().OrderBy(WholeNumber).ThenBy(name => name, StringComparer.Ordinal)];
        var numbers = Names.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        Labels = Array.ConvertAll(names, name => name is null ? Unknown : numbers[name]);
    }

    /// <summary>The distinct names, in order.</summary>
    public string[] Names { get; }

    /// <summary>Each row's index in <see cref="Names"/>, or <see cref="Unknown"/>.</summary>
    public int[] Labels { get; }

    /// <summary>The number that a name is, if writing it as one loses nothing.</summary>
    public static long? WholeNumber(string name) => long.TryParse(name, out long number) && $"{number}" == name ? number : null;

    private static string Canonical(string cell) =>
        cell.Split('.', ',') is [var whole, "0" or "00"] && WholeNumber(whole) is not null ? whole : cell;
}
