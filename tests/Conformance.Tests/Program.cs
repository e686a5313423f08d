using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using OmegaK.Codec;

namespace OmegaK.Conformance.Tests;

/// <summary>Checks the library against every recorded hash without a test host, as .ci/arm does under emulation.</summary>
internal static class Program
{
    public static int Main()
    {
        string vectors = Vector128.IsHardwareAccelerated ? "with" : "without";
        Console.WriteLine($".NET {Environment.Version} on {RuntimeInformation.ProcessArchitecture}, {vectors} vectors");

        string[] faults = [.. Corpus.Names.SelectMany(Faults)];
        Array.ForEach(faults, Console.WriteLine);
        int hashes = Corpus.Expected.Sum(ofFile => ofFile.Count());
        Console.WriteLine($"{Corpus.Names.Length} files, {hashes} hashes, {faults.Length} wrong");
        return Corpus.Names.Length > 0 && faults.Length == 0 ? 0 : 1;
    }

    private static IEnumerable<string> Faults(string name)
    {
        if (!Corpus.Expected.Contains(name))
            return [$"{name} has no recorded hash"];
        return from expected in Corpus.Expected[name]
               let found = HashOrRefusal(Corpus.Load(name), expected.Output)
               where found != expected.Hash
               select $"{name}, {expected.Output}: {found}";
    }

    private static string HashOrRefusal(Specimen specimen, Output output)
    {
        try
        {
            return ByLibrary.Decode(specimen, output).Hash;
        }
        catch (OmkException refusal)
        {
            return refusal.Message;
        }
    }
}
