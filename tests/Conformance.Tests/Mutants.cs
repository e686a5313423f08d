namespace OmegaK.Conformance.Tests;

/// <summary>The mutant that each seed gives.</summary>
internal static class Mutants
{
    private static readonly Specimen[] Format1 = Corpus.Small(format: 1), Format2 = Corpus.Small(format: 2);

    private static readonly Specimen[] WithDictionary2 =
        Array.FindAll(Format2, specimen => specimen.Name.Contains("dictionary-"));

    /// <summary>The stills on the two small dictionaries, whose bodies are quick to copy.</summary>
    private static readonly Specimen[] WithSmallDictionary2 = Array.FindAll(WithDictionary2, specimen =>
        !specimen.Name.Contains("difference") && ByReference.Outputs(specimen).SequenceEqual([Output.Picture]));

    /// <summary>One file for each dictionary.</summary>
    private static readonly Specimen[] ByDictionary2 = [.. WithDictionary2.DistinctBy(specimen => specimen.Dictionary)];

    public static Specimen OfFormat1(int seed) => OfFile(Format1, seed);

    public static Specimen OfFormat2(int seed) => OfFile(Format2, seed);

    public static Specimen OfDictionary1(int seed) => new DictionaryMutator(new(seed)).Mutate(Corpus.Load("trained.omk"));

    /// <summary>Few are damaged as they are stored, since unpacking is slow and the id refuses nearly all of those.</summary>
    public static Specimen OfDictionary2(int seed) => seed % 20 == 19
        ? new DictionaryMutator(new(seed)).MutateStored(ByDictionary2[seed / 20 % ByDictionary2.Length])
        : new DictionaryMutator(new(seed)).Mutate(WithSmallDictionary2[seed % WithSmallDictionary2.Length]);

    private static Specimen OfFile(Specimen[] originals, int seed)
    {
        Specimen original = originals[seed % originals.Length];
        return original with { Bytes = new Mutator(new(seed)).Mutate(original.Bytes) };
    }
}
