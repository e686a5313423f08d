using System.Collections.Concurrent;
using System.IO.Compression;
using System.Reflection;
using OmegaK.Reference;

namespace OmegaK.Conformance.Tests;

/// <summary>The files and hashes in tests/conformance and every folder below it. A file's name is its path from there.</summary>
internal static class Corpus
{
    private static readonly string Root = Path.GetFullPath(typeof(Corpus).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>().Single(attribute => attribute.Key == "Conformance").Value);

    private static readonly ConcurrentDictionary<string, byte[]> Dictionaries = [];

    public static readonly string[] Names = Find("*.omk");

    public static readonly ILookup<string, (Output Output, string Hash)> Expected =
        Find("expected.sha256").SelectMany(ReadList).ToLookup(line => line.Name, line => line.Hash);

    /// <summary>
    /// The files of format 1's own folder, or of format 2's, that are worth damaging. The mutants of large ones would be slow,
    /// and show nothing more.
    /// </summary>
    public static Specimen[] Small(int format)
    {
        string[] large = ["-wide", "-tall", "-whole-tile"];
        bool IsOfFormat(string name) =>
            format == 1 ? Path.GetDirectoryName(name) == "" : name.StartsWith("format-2", StringComparison.Ordinal);
        return [.. Names.Where(name => IsOfFormat(name) && !large.Any(name.Contains)).Select(Load)];
    }

    public static Specimen Load(string name)
    {
        string dictionary = Path.GetFileName(name).StartsWith("trained", StringComparison.Ordinal)
            ? "trained.omkd"
            : Directory.GetFiles(Path.Combine(Root, Path.GetDirectoryName(name)), "dictionary.*").SingleOrDefault();
        return new Specimen(name, Read(name), dictionary is null ? null : Dictionaries.GetOrAdd(dictionary, ReadDictionary));
    }

    private static byte[] Read(string name) => File.ReadAllBytes(Path.Combine(Root, name));

    /// <summary>Version 1 has no packed form, so a large one is kept as its difference from builtin.omkd, in gzip.</summary>
    private static byte[] ReadDictionary(string name)
    {
        if (Path.GetExtension(name) != ".gz")
            return Read(name);
        byte[] parent = DataFile.Read("builtin.omkd"), file = new byte[parent.Length];
        using var difference = new GZipStream(new MemoryStream(Read(name)), CompressionMode.Decompress);
        difference.ReadExactly(file);
        for (int i = 0; i < file.Length; i++)
            file[i] += parent[i];
        return file;
    }

    private static string[] Find(string pattern) =>
    [
        .. Directory.GetFiles(Root, pattern, SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Root, path)).Order(StringComparer.Ordinal),
    ];

    /// <summary>A line is a hash, a file's name, and the output unless that is the picture.</summary>
    private static IEnumerable<(string Name, (Output, string) Hash)> ReadList(string list) =>
        from line in File.ReadLines(Path.Combine(Root, list))
        let fields = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        let output = fields.Length > 2 ? Enum.Parse<Output>(fields[2], ignoreCase: true) : Output.Picture
        select (Path.Combine(Path.GetDirectoryName(list), fields[1]), (output, fields[0]));
}
