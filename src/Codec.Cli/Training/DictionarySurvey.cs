using OmegaK.Cli.Conversion;
using OmegaK.Cli.Shell;
using OmegaK.Codec.Dictionaries;

namespace OmegaK.Cli.Training;

/// <summary>What <c>omk info</c> says of a dictionary.</summary>
internal static class DictionarySurvey
{
    // Numbers to a line, in a list of flats.
    private const int Columns = 20;

    /// <summary>Whether a name is that of a dictionary's file, or else of a built-in one.</summary>
    public static bool IsDictionary(Invocation call, string path) => File.Exists(path)
        ? Paths.Target(path) is { Length: > 0 } && CommandException.Blame(path, () =>
        {
            using var stream = call.OpenInput(path);
            return ImageInput.Head(stream).AsSpan().StartsWith(DictionaryFile.Magic);
        })
        : path is "builtin" or "compact";

    public static string Describe(uint id) => $"{id:x8}" + BuiltInDictionary.Find(id) switch
    {
        null => "",
        var known => known == BuiltInDictionary.Compact ? " (built in, compact)" : " (built in)",
    };

    public static void Print(Invocation call, DictionaryContent dictionary)
    {
        if (!call.Json)
        {
            call.Terminal.PrintLines(Lines(dictionary).Select(line => $"{line.Label,-18}{line.Value}"));
            return;
        }

        call.Terminal.PrintJson(json =>
        {
            json.WriteString("dictionary", $"{dictionary.Id:x8}");
            json.WriteNumber("dictionaryVersion", dictionary.Shape.Version);
            json.WriteString("parent", DictionaryFile.ParentOf(dictionary.Bytes) is { } parent ? $"{parent:x8}" : null);
            json.WriteNumber("bytes", dictionary.Bytes.Length);
            json.WriteObjects("squares", dictionary.Shape.Families.Index(), size =>
            {
                json.WriteNumber("side", 8 << size.Index);
                json.WriteNumber("span", size.Item.Span);
                json.WriteObjects("flats", size.Item.Flats, flat =>
                {
                    json.WriteNumber("dimension", flat.Dimension);
                    json.WriteNumberOrNull("rank", flat.Rank == 0 ? null : flat.Rank);
                });
            });
        });
    }

    private static IEnumerable<(string Label, string Value)> Lines(DictionaryContent dictionary)
    {
        yield return ("dictionary", $"{Describe(dictionary.Id)}, version {dictionary.Shape.Version}");
        if (DictionaryFile.ParentOf(dictionary.Bytes) is { } parent)
            yield return ("differs from", Describe(parent));
        yield return ("bytes", $"{dictionary.Bytes.Length:N0}");
        foreach ((int scale, (int span, _, FlatShape[] flats)) in dictionary.Shape.Families.Index())
        {
            double mean = flats.Average(flat => flat.Dimension);
            yield return ($"{8 << scale}×{8 << scale}", $"{flats.Length} flats in {span} axes, of mean dimension {mean:F1}");
            foreach (var line in Table("  dimensions", flats.Select(flat => flat.Dimension)))
                yield return line;
            foreach (var line in Table("  centres' ranks", flats.Select(flat => flat.Rank).Where(rank => rank > 0)))
                yield return line;
        }
    }

    private static IEnumerable<(string Label, string Value)> Table(string label, IEnumerable<int> numbers) =>
        numbers.Chunk(Columns)
            .Select((row, index) => (index == 0 ? label : "", string.Join(' ', row.Select(number => $"{number,3}"))));
}
