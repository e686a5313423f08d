using System.Runtime.CompilerServices;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Dictionaries;

/// <summary>Three layers with rectifiers between them. Inputs and outputs are in 256ths.</summary>
internal sealed class Perceptron(DictionaryReader reader, int inputs, int outputs, int hidden = Perceptron.Hidden)
{
    /// <summary>The width of a dictionary's perceptrons, and the most that any has.</summary>
    public const int Hidden = 128;

    public const int One = 256;

    public Layer[] Layers { get; } =
        [new(reader, inputs, hidden), new(reader, hidden, hidden), new(reader, hidden, Padded(outputs))];

    /// <summary>The outputs that are stored and computed, when <paramref name="outputs"/> are wanted.</summary>
    public static int Padded(int outputs) => (outputs + ByteMatrix.Group - 1) / ByteMatrix.Group * ByteMatrix.Group;

    [SkipLocalsInit]
    public void Evaluate(ReadOnlySpan<short> input, Span<int> output)
    {
        Span<int> sums = stackalloc int[Hidden];
        Span<short> activations = stackalloc short[Hidden];
        sums = sums[..hidden];
        Layers[0].Apply(input, sums);
        ByteMatrix.Rectify(sums, activations);
        Layers[1].Apply(activations, sums);
        ByteMatrix.Rectify(sums, activations);
        Layers[2].Apply(activations, output);
    }
}
