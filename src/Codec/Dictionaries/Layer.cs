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

    public void Apply(ReadOnlySpan<short> input, Span<int> output) => Apply(input, output, 0, outputs);

    /// <summary>Computes some of the outputs, from the start of a <see cref="ByteMatrix.Group"/>, each in its place.</summary>
    public void Apply(ReadOnlySpan<short> input, Span<int> output, int first, int count)
    {
        output = output.Slice(first, count);
        ByteMatrix.Multiply(input[..inputs], Weights.Span.Slice(first * inputs, count * inputs), output);
        ByteMatrix.Rescale(output, Scales.Span[first..], Biases.Span[first..]);
    }
}
