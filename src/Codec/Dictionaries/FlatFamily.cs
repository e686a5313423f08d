using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Dictionaries;

/// <summary>A dictionary's flats for one size of square, and the perceptrons that go with them.</summary>
internal sealed class FlatFamily
{
    /// <summary>The label of the flat whose basis is the plain DCT.</summary>
    public const int Plain = 0;

    /// <summary>How many numbers stand for a neighbour's label.</summary>
    public const int SignatureLength = 8;

    /// <summary>A signature's entries are in 64ths.</summary>
    public const int SignatureOne = 64;

    public FlatFamily(DictionaryReader reader, DictionaryShape shape, int scale)
    {
        (Span, int hidden, FlatShape[] flats) = shape.Families[scale];
        int total = 0;
        for (int other = 0; other < DictionaryShape.Scales; total += shape.Families[other++].Flats.Length)
        {
            if (other == scale)
                FirstFlat = total;
        }

        Forecaster = new Perceptron(reader, shape.Features, DictionaryShape.Forecasts + flats.Length, hidden);
        Signatures = reader.Take<sbyte>(2 * total * SignatureLength);
        Selector = new Perceptron(reader, shape.SelectorInputs, shape.SelectorOutputs(scale), hidden);
        TailModels = reader.Take<AxisModel>(DictionaryShape.Axes[scale] - Span);
        Flats = new StoredFlat[flats.Length];
        for (int label = 0; label < Flats.Length; label++)
            Flats[label] = new StoredFlat(reader, shape, scale, label, TailModels);
    }

    /// <summary>The leading axes that its flats lie in. The others, the tail, are coded as they are.</summary>
    public int Span { get; }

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
}
