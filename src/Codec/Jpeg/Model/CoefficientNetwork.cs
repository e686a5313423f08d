using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Jpeg.Model;

/// <summary>The sizes of a <see cref="CoefficientNetwork"/>, which the model's file declares.</summary>
/// <param name="Inputs">How many of a block's clues the perceptron reads.</param>
/// <param name="Hidden">The width of the perceptron.</param>
/// <param name="State">The length of the running state.</param>
/// <param name="Reach">How many samples of the border the flats read.</param>
/// <param name="Guessed">How many coefficients have flats and give news. The later ones go by their outlooks alone.</param>
/// <param name="Rate">How fast the network learns from the band that it codes, or 0 if it ignores its errors.</param>
internal sealed record NetworkShape(int Inputs, int Hidden, int State, int Reach, int Guessed, int Rate)
{
    /// <summary>A reading, a state and the outputs are in 1,024ths.</summary>
    public const int ValueBits = 10;

    /// <summary>The weights of the outlooks, the blends and the flats are in 16,384ths.</summary>
    public const int WeightBits = 14;

    public const int Flats = ShortMatrix.Outputs;

    /// <summary>One error for each outlook, and one for each flat.</summary>
    public const int Errors = 2 * ShortMatrix.Outputs;

    /// <summary>A reading is a coefficient's clues, the rectified state, and the running means of the errors.</summary>
    public int Reading { get; } = CoefficientClues.Count + State + (Rate > 0 ? Errors : 0);

    /// <summary>How many numbers the flats read for coefficient <paramref name="k"/>.</summary>
    public int FlatInputs(int k) => k < Guessed ? Reach + CoefficientClues.Hints + Fixed.RoundUp(k, ShortMatrix.Outputs) : 0;
}

/// <summary>
/// What predicts a block. A perceptron starts a state. Each coefficient has its own matrices: two that read the state, for its
/// outlooks and for a blend of the flats; the flats, which guess it; and one that adds its news to the state.
/// </summary>
internal sealed class CoefficientNetwork
{
    public CoefficientNetwork(DictionaryReader reader)
    {
        ReadOnlySpan<int> sizes = reader.Take<int>(6).Span;
        Shape = new(sizes[0], sizes[1], sizes[2], sizes[3], sizes[4], sizes[5]);
        Start = new Perceptron(reader, Shape.Inputs, Shape.State, Shape.Hidden);
        for (int k = 0; k < CoefficientPlane.BlockLength; k++)
            FlatStarts[k + 1] = FlatStarts[k] + Shape.FlatInputs(k) * NetworkShape.Flats;
        ArraySegment<short> Take(int count) => CacheLines.Copy(reader.Take<short>(count).Span);
        Readers = Take((CoefficientPlane.BlockLength + Shape.Guessed) * Shape.Reading * ShortMatrix.Outputs);
        Flats = Take(FlatStarts[^1]);
        Writers = Take(Shape.Guessed * CoefficientClues.News * Shape.State);
    }

    public NetworkShape Shape { get; }

    public Perceptron Start { get; }

    /// <summary>The matrix of each coefficient's outlooks, and then that of each guessed coefficient's blend.</summary>
    public ArraySegment<short> Readers { get; }

    public ArraySegment<short> Flats { get; }

    public int[] FlatStarts { get; } = new int[CoefficientPlane.BlockLength + 1];

    /// <summary>For each coefficient, a row for each piece of news, in 32,768ths.</summary>
    public ArraySegment<short> Writers { get; }
}
