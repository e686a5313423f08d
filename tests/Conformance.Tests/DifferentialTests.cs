using System.Globalization;
using OmegaK.Codec;
using OmegaK.Reference;
using Xunit.Abstractions;

namespace OmegaK.Conformance.Tests;

public sealed class DifferentialTests(ITestOutputHelper output)
{
    /// <summary>Set OMK_MUTANTS for a longer search.</summary>
    private static readonly int Mutants =
        int.Parse(Environment.GetEnvironmentVariable("OMK_MUTANTS") ?? "400", CultureInfo.InvariantCulture);

    [Fact]
    public void Both_decoders_refuse_a_mutant_or_both_give_the_same_samples()
    {
        Specimen[] originals = Array.ConvertAll(Specimen.Names, Specimen.Load);
        var disagreements = new List<string>();
        int decoded = 0;
        for (int seed = 0; seed < Mutants; seed++)
        {
            Specimen original = originals[seed % originals.Length];
            Specimen mutant = original with { Bytes = new Mutator(seed).Mutate(original.Bytes) };
            (Decoded Picture, string Refusal) library = Outcome<OmkException>(mutant.ByLibrary);
            (Decoded Picture, string Refusal) reference = Outcome<RefusalException>(mutant.ByReference);
            if (library.Picture != reference.Picture)
                disagreements.Add($"{Keep(mutant, seed)}: the library gives {library}, and the reference {reference}");
            if (library.Picture is not null)
                decoded++;
        }

        output.WriteLine($"{decoded} of {Mutants} mutants decode.");
        Assert.True(disagreements.Count == 0, string.Join('\n', disagreements));
        Assert.InRange(decoded, Mutants / 4, Mutants - Mutants / 10);
    }

    private static (Decoded Picture, string Refusal) Outcome<TRefusal>(Func<Decoded> decode) where TRefusal : Exception
    {
        try
        {
            return (decode(), null);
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
        return path;
    }
}
