using System.Globalization;
using OmegaK.Codec;
using OmegaK.Reference;
using Xunit.Abstractions;

namespace OmegaK.Conformance.Tests;

public sealed class DifferentialTests(ITestOutputHelper output)
{
    /// <summary>Set OMK_MUTANTS for a longer search.</summary>
    private static readonly int Mutants =
        int.Parse(Environment.GetEnvironmentVariable("OMK_MUTANTS") ?? "300", CultureInfo.InvariantCulture);

    [Fact]
    public void Both_decoders_refuse_a_mutant_or_both_give_the_same_samples()
    {
        // The reference is slow on large tiles, and their mutants would show nothing that those of small tiles do not.
        string[] large = ["-wide", "-tall", "-whole-tile"];
        Specimen[] originals = [.. Corpus.OfFormat1.Where(name => !large.Any(name.Contains)).Select(Corpus.Load)];
        Compare(Mutants, seed =>
        {
            Specimen original = originals[seed % originals.Length];
            return original with { Bytes = new Mutator(seed).Mutate(original.Bytes) };
        });
    }

    [Fact]
    public void Both_decoders_agree_on_a_mutant_dictionary()
    {
        var original = Corpus.Load("trained.omk");
        Compare(Mutants / 20, seed => new Mutator(seed).MutateDictionary(original));
    }

    private void Compare(int count, Func<int, Specimen> mutantOf)
    {
        var disagreements = new List<string>();
        int decoded = 0;
        for (int seed = 0; seed < count; seed++)
        {
            Specimen mutant = mutantOf(seed);
            (Decoded Picture, string Refusal) library = Outcome<OmkException>(ByLibrary.Decode, mutant);
            (Decoded Picture, string Refusal) reference = Outcome<RefusalException>(ByReference.Decode, mutant);
            if (library.Picture != reference.Picture)
                disagreements.Add($"{Keep(mutant, seed)}: the library gives {library}, and the reference {reference}");
            if (library.Picture is not null)
                decoded++;
        }

        output.WriteLine($"{decoded} of {count} mutants decode.");
        Assert.True(disagreements.Count == 0, string.Join('\n', disagreements));
        Assert.True(decoded >= count / 4, "Too few mutants decode for their samples to be compared.");
    }

    private static (Decoded Picture, string Refusal) Outcome<TRefusal>(Func<Specimen, Output, Decoded> decode, Specimen mutant)
        where TRefusal : Exception
    {
        try
        {
            return (decode(mutant, Output.Picture), null);
        }
        catch (TRefusal refusal)
        {
            return (null, refusal.Message);
        }
    }

    private static string Keep(Specimen mutant, int seed)
    {
        string path = Path.Combine(AppContext.BaseDirectory, Path.ChangeExtension(mutant.Name, $"{seed}.omk"));
        File.WriteAllBytes(path, mutant.Bytes);
        if (mutant.Dictionary is not null)
            File.WriteAllBytes(Path.ChangeExtension(path, "omkd"), mutant.Dictionary);
        return path;
    }
}
