using System.Buffers;

namespace OmegaK.Cli.Conversion;

/// <summary>
/// A repacked file records only how its source's name ended. The rest comes from its own name, so that renaming it renames the
/// JPEG, and so that it gives no name away.
/// </summary>
internal static class OriginalNames
{
    private const string Omk = ".omk", Usual = ".jpg";

    private static readonly SearchValues<char> Unsafe = SearchValues.Create([.. Path.GetInvalidFileNameChars(), '/', '\\']);

    /// <summary>The extension, unless a name such as a.jpg.jpg or a.omk.jpg needs more to be told from a.jpg.</summary>
    public static string EndingOf(string path)
    {
        string name = Path.GetFileName(path), derived = Converter.DerivedName(name, Omk);
        int dot = name.LastIndexOf('.');
        string ending = dot > 0 ? name[dot..] : "";
        while (Restore(derived, ending) != name && dot > 0 && (dot = name.LastIndexOf('.', dot - 1)) > 0)
            ending = name[dot..];
        return ending;
    }

    /// <summary>The source of a.omk, a.jpg.omk or a.jpg-2.omk, which are the names that encoding gives.</summary>
    public static string Restore(string path, string? ending)
    {
        // The ending is a stranger's text, and must not lead to another folder.
        if (ending is not ("" or ['.', ..]) || ending.AsSpan().ContainsAny(Unsafe) || ending.Any(char.IsControl))
            ending = Usual;
        string name = Path.GetFileName(path), folder = path[..^name.Length];
        bool isOmk = name.Length > Omk.Length && name.EndsWith(Omk, StringComparison.OrdinalIgnoreCase);
        string stem = isOmk ? name[..^Omk.Length] : name;
        string unnumbered = stem.TrimEnd("0123456789".ToCharArray()) is [.. var front, '-'] && !stem.EndsWith('-') ? front : stem;
        string extension = ending[Math.Max(0, ending.LastIndexOf('.'))..];
        string[] readings = [stem, unnumbered, stem + extension, name + extension];
        return folder + (Array.Find(readings, reading => IsNamed(reading, ending)) ?? name + Usual);
    }

    private static bool IsNamed(string name, string ending) =>
        name.Length > ending.Length && name.EndsWith(ending, StringComparison.Ordinal) && name is not ("." or "..");
}
