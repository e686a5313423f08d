using System.Globalization;
using OmegaK.Codec;
using OmegaK.Reference;
using Xunit.Abstractions;

namespace OmegaK.Conformance.Tests;

/// <summary>
/// Both decoders refuse a file, or both give the same. The reference works in checked 64 bits and tests the specification's
/// ranges, so a number that overflows in the library shows as a difference.
/// </summary>
public sealed class DifferentialTests(ITestOutputHelper log)
{
    /// <summary>Set OMK_MUTANTS for a longer search.</summary>
    private static readonly int Count =
        int.Parse(Environment.GetEnvironmentVariable("OMK_MUTANTS") ?? "300", CultureInfo.InvariantCulture);

    [Fact]
    public void The_decoders_agree_on_mutants_of_format_1() => Compare(Count, Mutants.OfFormat1, leastShare: 0.25);

    /// <summary>These are slower, and fewer than their originals. A prime stride spreads them over all the folders.</summary>
    [Fact]
    public void The_decoders_agree_on_mutants_of_format_2() =>
        Compare(Count / 5, seed => Mutants.OfFormat2(101 * seed), leastShare: 0.2);

    [Fact]
    public void The_decoders_agree_on_mutant_dictionaries_of_version_1() =>
        Compare(Count / 20, Mutants.OfDictionary1, leastShare: 0.25);

    [Fact]
    public void The_decoders_agree_on_mutant_dictionaries_of_version_2() =>
        Compare(Count / 15, Mutants.OfDictionary2, leastShare: 0.25);

    [Fact]
    public void The_decoders_agree_on_noise_against_extreme_dictionaries()
    {
        byte[] ownFlats = OmkFile.Read(Corpus.Load("made-up-own-flats.omk").Bytes).Header.LossyHeader[9..];
        Compare(Count / 20, seed => Extreme(seed, steady: false, file => file.OfNoise(seed % 3 == 0 ? ownFlats : [])), 0.5);
    }

    [Fact]
    public void The_decoders_agree_on_the_largest_levels_against_extreme_dictionaries() =>
        Compare(Count / 20, seed => Extreme(seed, steady: true, file => file.OfLargestLevels()), leastShare: 1);

    private static Specimen Extreme(int seed, bool steady, Func<ExtremeFile, byte[]> write)
    {
        var random = new Random(seed);
        Shape[] shapes = Arithmetic.Table(4, scale => ExtremeDictionary.AnyShape(random, scale));
        byte[] body = new ExtremeDictionary(random, steady).Body(shapes);
        var specimen = new Specimen(steady ? "largest" : "noise", [], StoredDictionary.Plain(body));
        Dictionary dictionary = ByReference.DictionaryOf(specimen).Content;
        var file = new ExtremeFile(random, dictionary, random.Next(1, 100), random.Next(1, 80), grey: random.Next(5) == 0);
        return specimen with { Bytes = write(file) };
    }

    /// <summary>The output that depends on all of a file. For any other, a decoder may overlook damage elsewhere.</summary>
    private static Output Whole(Output[] outputs) =>
        outputs.Contains(Output.Frames) ? Output.Frames : outputs.Contains(Output.Jpeg) ? Output.Jpeg : Output.Picture;

    private static (Decoded Result, string Refusal) Outcome<TRefusal>(Func<Decoded> decode) where TRefusal : Exception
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

    private void Compare(int count, Func<int, Specimen> specimenOf, double leastShare)
    {
        var disagreements = new List<string>();
        int decoded = 0;
        for (int seed = 0; seed < count; seed++)
        {
            Specimen specimen = specimenOf(seed);
            Output[] outputs = [.. Corpus.Expected[specimen.Name].Select(line => line.Output).DefaultIfEmpty(Output.Picture)];
            bool anyDecodes = false;
            foreach (Output output in outputs.Except([Output.Attachments]))
            {
                (Decoded Result, string Refusal) library = Outcome<OmkException>(() => ByLibrary.Decode(specimen, output));
                (Decoded Result, string Refusal) reference =
                    Outcome<RefusalException>(() => ByReference.Decode(specimen, output));
                bool bothDecode = library.Result is not null && reference.Result is not null;
                if (library.Result != reference.Result && (bothDecode || output == Whole(outputs)))
                    disagreements.Add($"{specimen.Keep(seed)}, {output}: the library gives {library}, the reference {reference}");
                anyDecodes |= bothDecode;
            }
            decoded += anyDecodes ? 1 : 0;
        }

        log.WriteLine($"{decoded} of {count} decode.");
        Assert.True(disagreements.Count == 0, string.Join('\n', disagreements));
        Assert.True(decoded >= leastShare * count, $"Only {decoded} of {count} decode, which leaves too few samples to compare.");
    }
}
