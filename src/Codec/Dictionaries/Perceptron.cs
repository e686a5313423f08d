using System.Runtime.CompilerServices;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Dictionaries;

/// <summary>Three layers with rectifiers between them. Inputs and outputs are in 256ths.</summary>
internal sealed class Perceptron(DictionaryReader reader, int inputs, int outputs)
{
    public const int Hidden = 128;
    public const int One = 256;

    public Layer[] Layers { get; } =
        [new(reader, inputs, Hidden), new(reader, Hidden, Hidden), new(reader, Hidden, Padded(outputs))];

    /// <summary>The outputs that are stored and computed, when <paramref name="outputs"/> are wanted.</summary>
    public static int Padded(int outputs) => (outputs + ByteMatrix.Group - 1) / ByteMatrix.Group * ByteMatrix.Group;

    [SkipLocalsInit]
    public void Evaluate(ReadOnlySpan<short> input, Span<int> output)
    {
        Span<int> sums = stackalloc int[Hidden];
        Span<short> activations = stackalloc short[Hidden];
        Layers[0].Apply(input, sums);
        ByteMatrix.Rectify(sums, activations);
        Layers[1].Apply(activations, sums);
        ByteMatrix.Rectify(sums, activations);
        Layers[2].Apply(activations, output);
    }
}
