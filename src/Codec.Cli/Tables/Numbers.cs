using System.Globalization;
using System.Text.RegularExpressions;

namespace OmegaK.Cli.Tables;

/// <summary>
/// Numbers as people write them: with either decimal mark, groups of thousands, and a currency or percent sign.
/// </summary>
internal static partial class Numbers
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords = new HashSet<string>(
        [
            "", "-", "--", "–", "—", "?", ".", "..", "...", ":", "NA", "<NA>", "N/A", "n.a.", "NaN", "-NaN", "null",
            "\\N", "None", "missing", "inf", "+inf", "-inf", "Infinity", "-Infinity",
            "#N/A", "#NV", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!",
        ],
        StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Whether a cell is empty, or holds a word that stands in for a number.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) => MissingWords.Contains(cell);

    public static bool IsNumber(ReadOnlySpan<char> cell) => (Parse(cell, '.') ?? Parse(cell, ',')) is not null;

    /// <summary>A cell's value if <paramref name="mark"/> is the decimal mark, or null if it then is no number.</summary>
    public static double? Parse(ReadOnlySpan<char> cell, char mark) =>
        IsMissing(cell) ? null : (cell.Contains('.') && mark != '.' ? null : Plain(cell)) ?? Dressed(cell.ToString(), mark);

    private static double? Plain(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    private static double? Dressed(string cell, char mark)
    {
        if (Dress().Match(cell.Replace('−', '-').Replace('–', '-')) is not { Success: true, Groups: var parts })
            return null;
        string[] halves = parts["digits"].Value.Split(mark);
        if (halves.Length > 2 || !Whole().IsMatch(halves[0]))
            return null;
        string whole = string.Concat(halves[0].Where(char.IsAsciiDigit)), fraction = halves is [_, var digits] ? digits : "";
        double? value = Plain($"{whole}.{fraction}{parts["power"].Value}");
        return value * (parts["minus"].Success ? -1 : 1) / (parts["percent"].Success ? 100 : 1);
    }

    [GeneratedRegex(@"^((?<minus>-)|\+|(?<minus>\()(?=.*\)$))? (\p{Sc}\s?(?<minus>-)?)? (?<digits>[0-9.,]([0-9.,'’\s]*[0-9])?)"
        + @"(?<power>[eE][-+]?[0-9]+)? \s?(\p{Sc}|(?<percent>%))? (?(minus)\)?)$", RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Dress();

    /// <summary>Digits alone, or in groups of three.</summary>
    [GeneratedRegex(@"^([0-9]*|[1-9][0-9]{0,2}([.,'’\s][0-9]{3})+)$")]
    private static partial Regex Whole();
}
