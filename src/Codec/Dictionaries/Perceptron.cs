using System.Runtime.CompilerServices;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Dictionaries;

/// <summary>Three layers with rectifiers between them. Inputs and outputs are in 256ths.</summary>
internal sealed class Perceptron(DictionaryReader reader, int inputs, int outputs, int hidden)
{
    public const int MaxHidden = 256;

    public const int One = 256;

    public Layer[] Layers { get; } =
        [new(reader, inputs, hidden), new(reader, hidden, hidden), new(reader, hidden, Padded(outputs))];

    /// <summary>The outputs that are stored and computed, when <paramref name="outputs"/> are wanted.</summary>
    public static int Padded(int outputs) => (outputs + ByteMatrix.Group - 1) / ByteMatrix.Group * ByteMatrix.Group;

    public void Evaluate(ReadOnlySpan<short> input, Span<int> output)
    {
        Span<short> activations = stackalloc short[hidden];
        Activate(input, activations);
        Layers[2].Apply(activations, output);
    }

    /// <summary>All but the last layer.</summary>
    [SkipLocalsInit]
    public void Activate(ReadOnlySpan<short> input, Span<short> activations)
    {
        Span<int> sums = stackalloc int[MaxHidden];
        sums = sums[..hidden];
        Layers[0].Apply(input, sums);
        ByteMatrix.Narrow(sums, 0, activations);
        Layers[1].Apply(activations, sums);
        ByteMatrix.Narrow(sums, 0, activations);
    }
}
