using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Dictionaries;

/// <summary>A dictionary's flats for one size of square, and the perceptrons that go with them.</summary>
internal sealed class FlatFamily
{
    public const int MaxFlats = 256;

    /// <summary>The label of the flat whose basis is the plain DCT.</summary>
    public const int Plain = 0;

    /// <summary>How many numbers stand for a neighbour's label.</summary>
    public const int SignatureLength = 8;

    /// <summary>A signature's entries are in 64ths.</summary>
    public const int SignatureOne = 64;

    public FlatFamily(DictionaryReader reader, DictionaryShape shape, int scale, ReadOnlySpan<int> counts)
    {
        int total = 0;
        for (int other = 0; other < counts.Length; total += counts[other++])
        {
            if (other == scale)
                FirstFlat = total;
        }

        Forecaster = new Perceptron(reader, shape.Features, shape.Forecasts + counts[scale]);
        Signatures = reader.Take<sbyte>(2 * total * SignatureLength);
        int start = reader.Position;
        Selector = new Perceptron(reader, shape.SelectorInputs, counts[scale]);
        Range selector = start..reader.Position;
        TailModels = reader.Take<AxisModel>(shape.Axes[scale] - StoredFlat.Head);
        Flats = new StoredFlat[counts[scale]];
        Flats[Plain] = new StoredFlat(reader, shape, TailModels);
        start = reader.Position;
        for (int label = Plain + 1; label < Flats.Length; label++)
            Flats[label] = new StoredFlat(reader, shape, TailModels);
        BeyondPlain = [selector, start..reader.Position];
    }

    /// <summary>The number of flats for smaller squares.</summary>
    public int FirstFlat { get; }

    /// <summary>Makes a square's forecast from the description of its surroundings.</summary>
    public Perceptron Forecaster { get; }

    /// <summary>For each flat of any size, as a neighbour that lies the same way round and then the other way.</summary>
    public Stored<sbyte> Signatures { get; }

    /// <summary>Ranks the flats for the encoder. No decoder needs it.</summary>
    public Perceptron Selector { get; }

    public Stored<AxisModel> TailModels { get; }

    public StoredFlat[] Flats { get; }

    /// <summary>The reader's bytes that a decoder never looks at, if a file uses the plain flat alone.</summary>
    public Range[] BeyondPlain { get; }
}
