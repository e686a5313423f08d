using System.CommandLine;
using System.Globalization;

namespace OmegaK.Cli.Shell;

/// <summary>Options whose bad values are refused with what would be right. An option that is absent reads as null.</summary>
internal static class Flags
{
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string?> Text(string name, string valueName, string description) =>
        Parsed(name, valueName, description, "a name", text => text.Length > 0 ? text : null);

    public static Option<int?> Integer(string name, int least, int most, string description) =>
        Parsed(name, "N", description, $"a whole number {Range(least, most, int.MaxValue)}", text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
                ? value
                : (int?)null);

    public static Option<double?> Number(string name, string valueName, double least, double most, string description) =>
        Parsed(name, valueName, description, $"a number {Range(least, most, double.MaxValue)}", text =>
            ParseNumber(text) is { } value && value >= least && value <= most ? value : (double?)null);

    /// <summary>A percentage, with or without its sign, read as a share of one.</summary>
    public static Option<double?> Percentage(string name, string description) =>
        Parsed(name, "P%", description, "a percentage from 0% to 100%", text =>
            ParseNumber(text.EndsWith('%') ? text[..^1] : text) is { } value and >= 0 and <= 100 ? value / 100 : (double?)null);

    /// <summary>A positive count, in which k, M and G are powers of 1000.</summary>
    public static Option<long?> Count(string name, string description) =>
        Parsed(name, "N", description, "a positive count such as 20000, 50k or 2M", ParseCount);

    /// <summary>One of a few words, each of which stands for a value.</summary>
    public static Option<T?> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
        where T : struct
    {
        string[] words = [.. choices.Select(choice => choice.Word)];
        var option = Parsed(name, string.Join('|', words), description, $"one of {string.Join(", ", words)}", text =>
            Array.IndexOf(words, text) is >= 0 and var index ? choices[index].Value : (T?)null);

        // An enum brings its members' names, which the parser refuses.
        option.CompletionSources.Clear();
        option.CompletionSources.Add(words);
        return option;
    }

    /// <summary>An option whose <paramref name="parse"/> gives null for text that is not <paramref name="expected"/>.</summary>
    public static Option<T?> Parsed<T>(
        string name, string valueName, string description, string expected, Func<string, T?> parse) =>
        new(name)
        {
            Description = description,
            HelpName = valueName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                var value = parse(text);
                if (value is null)
                    result.AddError($"{name} takes {expected}, not '{text}'");
                return value;
            },
        };

    /// <summary>A finite number with a decimal point and no separators, whatever the locale.</summary>
    public static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    private static long? ParseCount(string text)
    {
        decimal unit = text switch
        {
            [.., 'k' or 'K'] => 1e3m,
            [.., 'm' or 'M'] => 1e6m,
            [.., 'g' or 'G'] => 1e9m,
            _ => 1,
        };
        var style = unit == 1 ? NumberStyles.None : NumberStyles.AllowDecimalPoint;
        return decimal.TryParse(unit == 1 ? text : text[..^1], style, CultureInfo.InvariantCulture, out decimal number)
            && number <= long.MaxValue / unit && number * unit >= 1
                ? (long)(number * unit)
                : null;
    }

    private static string Range(double least, double most, double unbounded) =>
        most >= unbounded ? $"of at least {least}" : $"from {least} to {most}";
}
