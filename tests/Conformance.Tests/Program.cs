using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Conformance.Tests;

/// <summary>
/// Writes the library's outputs for every conformance file to a folder, with a list for sha256sum. .ci/arm runs this under
/// emulation, where there is no OpenSSL for .NET to hash with.
/// </summary>
internal static class Program
{
    public static int Main(string[] args)
    {
        if (args is not [string folder])
        {
            Console.Error.WriteLine("Name one folder for the outputs.");
            return 2;
        }
        string vectors = Vector128.IsHardwareAccelerated ? "with" : "without";
        Console.WriteLine($"{Corpus.Names.Length} files on {RuntimeInformation.ProcessArchitecture}, {vectors} vectors");

        Directory.CreateDirectory(folder);
        File.WriteAllLines(Path.Combine(folder, "expected.sha256"), Corpus.Names.SelectMany(name => Write(name, folder)));
        return 0;
    }

    /// <summary>Writes one file's outputs, and gives their lines of the list.</summary>
    private static IEnumerable<string> Write(string name, string folder)
    {
        if (!Corpus.Expected.Contains(name))
            throw new InvalidDataException($"{name} has no recorded hash.");
        foreach ((Output output, string hash) in Corpus.Expected[name])
        {
            string path = Path.Combine(folder, $"{name}.{output}");
            Directory.CreateDirectory(Path.GetDirectoryName(path));
            File.WriteAllBytes(path, ByLibrary.Decode(Corpus.Load(name), output).Bytes);
            yield return $"{hash}  {path}";
        }
    }
}
