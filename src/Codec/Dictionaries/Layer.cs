using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Dictionaries;

/// <summary>An affine map in integers: a matrix of bytes, with a scale and a bias for each output.</summary>
internal sealed class Layer(DictionaryReader reader, int inputs, int outputs)
{
    public int Inputs => inputs;

    public int Outputs => outputs;

    public Stored<int> Scales { get; } = reader.Take<int>(outputs);

    public Stored<int> Biases { get; } = reader.Take<int>(outputs);

    public Stored<sbyte> Weights { get; } = reader.Take<sbyte>(inputs * outputs);

    public void Apply(ReadOnlySpan<short> input, Span<int> output)
    {
        output = output[..outputs];
        ByteMatrix.Multiply(input[..inputs], Weights.Span, output);
        ByteMatrix.Rescale(output, Scales.Span, Biases.Span);
    }
}
