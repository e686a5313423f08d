using System.Reflection;

namespace OmegaK.Conformance.Tests;

/// <summary>The files and hashes in tests/conformance and every folder below it. A file's name is its path from there.</summary>
internal static class Corpus
{
    private const string TrainedDictionary = "trained.omkd";

    private static readonly string Root = Path.GetFullPath(typeof(Corpus).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>().Single(attribute => attribute.Key == "Conformance").Value);

    public static readonly string[] Names = Find("*.omk", SearchOption.AllDirectories);

    public static readonly string[] OfFormat1 = Find("*.omk", SearchOption.TopDirectoryOnly);

    public static readonly ILookup<string, (Output Output, string Hash)> Expected =
        Find("expected.sha256", SearchOption.AllDirectories).SelectMany(ReadList).ToLookup(line => line.Name, line => line.Hash);

    public static Specimen Load(string name)
    {
        static byte[] Read(string name) => File.ReadAllBytes(Path.Combine(Root, name));
        if (!Path.GetFileName(name).StartsWith("trained", StringComparison.Ordinal))
            return new Specimen(name, Read(name));
        string beside = Beside(name, TrainedDictionary);
        return new Specimen(name, Read(name), Read(File.Exists(Path.Combine(Root, beside)) ? beside : TrainedDictionary));
    }

    private static string Beside(string name, string file) => Path.Combine(Path.GetDirectoryName(name), file);

    private static string[] Find(string pattern, SearchOption depth) =>
    [
        .. Directory.GetFiles(Root, pattern, depth)
            .Select(path => Path.GetRelativePath(Root, path)).Order(StringComparer.Ordinal),
    ];

    /// <summary>A line is a hash, a file's name, and the output unless that is the picture.</summary>
    private static IEnumerable<(string Name, (Output, string) Hash)> ReadList(string list) =>
        from line in File.ReadLines(Path.Combine(Root, list))
        let fields = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        let output = fields.Length > 2 ? Enum.Parse<Output>(fields[2], ignoreCase: true) : Output.Picture
        select (Beside(list, fields[1]), (output, fields[0]));
}
