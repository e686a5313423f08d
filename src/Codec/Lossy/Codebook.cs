using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.OwnFlats;
using OmegaK.Codec.Lossy.Restoration;
using OmegaK.Codec.Lossy.Restoration.Version1;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy;

/// <summary>All that a file's blocks are coded against: its header, its flats, and the step's factor on every axis.</summary>
internal sealed class Codebook
{
    private readonly StepFactors _factors;
    private readonly int[] _storedFlats = new int[Square.Scales];

    public Codebook(LossyHeader header, DictionaryContent dictionary, bool isGrey, IReadOnlyList<FlatRecord>? ownFlats = null)
    {
        Header = header;
        Dictionary = dictionary;
        IsGrey = isGrey;
        _factors = StepFactors.Of(header.Emphasis);
        for (int scale = 0; scale < Square.Scales; scale++)
            _storedFlats[scale] = header.PlainOnly ? 1 : dictionary.Families[scale].Flats.Length;
        Own = new OwnFlatSet([.. (ownFlats ?? []).Select(Prepare)]);
    }

    public LossyHeader Header { get; }

    public DictionaryContent Dictionary { get; }

    /// <summary>That of the dictionary.</summary>
    public int Version => Dictionary.Shape.Version;

    /// <summary>Whether the chroma planes stay zero, whatever the levels say.</summary>
    public bool IsGrey { get; }

    /// <summary>The flats that the file itself stores.</summary>
    public OwnFlatSet Own { get; }

    /// <summary>How many of the dictionary's flats a square may use.</summary>
    public int StoredFlats(int scale) => _storedFlats[scale];

    public CodingFlat Flat(int scale, int label) =>
        label < StoredFlats(scale) ? Dictionary.Families[scale].Flats[label] : Own.At(scale)[label - StoredFlats(scale)];

    public ReadOnlySpan<int> Factors(int scale) => _factors[scale];

    public Restorer NewRestorer() => NewRestorer(loan: null);

    public Restorer NewRestorer(Loan? loan) =>
        Version == 1 ? new NetworkRestorer(Dictionary, Header, IsGrey, loan) : new Smoother(Dictionary, Header, IsGrey, loan);

    /// <summary>A stored flat, made ready for this file's step.</summary>
    public OwnFlat Prepare(FlatRecord record) =>
        new(record, Dictionary.Families[record.Scale], Header.LogStep, Factors(record.Scale));
}
