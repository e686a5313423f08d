using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.OwnFlats;
using OmegaK.Codec.Lossy.Restoration;
using OmegaK.Codec.Lossy.Restoration.Version1;

namespace OmegaK.Codec.Lossy;

/// <summary>All that a file's blocks are coded against: its header, its flats, and the step's factor on every axis.</summary>
internal sealed class Codebook
{
    private readonly int[][] _factors = new int[Square.Scales][];
    private readonly int[] _storedFlats = new int[Square.Scales];

    public Codebook(LossyHeader header, DictionaryContent dictionary, bool isGrey, IReadOnlyList<FlatRecord>? ownFlats = null)
    {
        Header = header;
        Dictionary = dictionary;
        IsGrey = isGrey;
        for (int scale = 0; scale < Square.Scales; scale++)
        {
            Axes axes = Axes.At(scale);
            _storedFlats[scale] = header.PlainOnly ? 1 : dictionary.Families[scale].Flats.Length;
            _factors[scale] = new int[axes.Count];
            for (int axis = 0; axis < axes.Count; axis++)
                _factors[scale][axis] = header.Emphasis.Factor(axes.Frequencies[axis], axes.Side);
        }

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

    public Restorer NewRestorer() =>
        Version == 1 ? new NetworkRestorer(Dictionary, Header, IsGrey) : new Smoother(Dictionary, Header, IsGrey);

    /// <summary>A stored flat, made ready for this file's step.</summary>
    public OwnFlat Prepare(FlatRecord record) =>
        new(record, Dictionary.Families[record.Scale], Header.LogStep, Factors(record.Scale));
}
