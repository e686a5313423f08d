using System.Runtime.InteropServices;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training;

/// <summary>Rounds what was learned to the integers of a dictionary file.</summary>
/// <param name="isCoarse">Whether to round harder where it does little harm, so that the file packs smaller.</param>
internal sealed class DictionaryWriter(bool isCoarse = false)
{
    private const float ScaleOne = 1 << ByteMatrix.ScaleBits;
    private const int BiasOne = 1 << (ByteMatrix.ScaleBits - ByteMatrix.DroppedBits);

    private readonly List<byte> _bytes = [];

    /// <summary>The inverse of <see cref="WriteLayer"/>.</summary>
    public static (float[] Weights, float[] Biases) ReadLayer(Layer layer)
    {
        (float[] weights, float[] biases) = (new float[layer.Inputs * layer.Outputs], new float[layer.Outputs]);
        ReadOnlySpan<sbyte> stored = layer.Weights.Span;
        for (int output = 0; output < layer.Outputs; output++)
        {
            int scale = layer.Scales.Span[output];
            for (int input = 0; input < layer.Inputs; input++)
            {
                weights[input * layer.Outputs + output] =
                    stored[ByteMatrix.Index(input, output, layer.Inputs, layer.Outputs)] * (scale / ScaleOne);
            }

            biases[output] = (float)(layer.Biases.Span[output] - Rounding(scale)) / (BiasOne * Perceptron.One);
        }

        return (weights, biases);
    }

    public static sbyte ToByte(float value) =>
        (sbyte)float.ConvertToIntegerNative<int>(float.ClampNative(MathF.Round(value), -sbyte.MaxValue, sbyte.MaxValue));

    public void Write<T>(ReadOnlySpan<T> values) where T : struct => _bytes.AddRange(MemoryMarshal.AsBytes(values));

    /// <param name="models">What to write.</param>
    /// <param name="significantBits">How many bits of each weight and rate a coarse dictionary keeps.</param>
    public void WriteModels(ReadOnlySpan<AxisModel> models, int significantBits)
    {
        foreach (AxisModel stored in models)
        {
            AxisModel model = stored;
            foreach (ref byte value in MemoryMarshal.AsBytes(new Span<AxisModel>(ref model))[..(4 * LevelState.Length)])
            {
                int dropped = isCoarse ? Math.Max(byte.Log2(value) + 1 - significantBits, 0) : 0;
                value = (byte)Math.Min((value + (1 << dropped >> 1)) >> dropped << dropped, byte.MaxValue);
            }

            Write([model]);
        }
    }

    /// <param name="weights">A row for each input.</param>
    /// <param name="biases">In a perceptron's units, or empty for none.</param>
    /// <param name="outputs">The length of a row.</param>
    /// <param name="rounding">Null rounds each weight alone.</param>
    /// <param name="spareBits">How many of a weight's eight bits a coarse dictionary goes without.</param>
    public void WriteLayer(
        ReadOnlySpan<float> weights, ReadOnlySpan<float> biases, int outputs, ShapedRounding? rounding = null, int spareBits = 0)
    {
        int[] scales = new int[outputs], offsets = new int[outputs];
        int inputs = weights.Length / outputs;
        float[] columns = Rows.Transposed(weights, outputs);
        for (int output = 0; output < outputs; output++)
        {
            Span<float> column = columns.AsSpan(output * inputs, inputs);
            float largest = 0;
            foreach (float weight in column)
                largest = float.MaxNative(largest, Math.Abs(weight));
            scales[output] = (int)(largest * ScaleOne / (sbyte.MaxValue >> (isCoarse ? spareBits : 0))) + 1;
            offsets[output] =
                Rounding(scales[output]) + (biases.IsEmpty ? 0 : (int)MathF.Round(biases[output] * BiasOne * Perceptron.One));
            foreach (ref float weight in column)
                weight *= ScaleOne / scales[output];
            rounding?.Round(column);
        }

        Write<int>(scales);
        Write<int>(offsets);
        WriteMatrix(Rows.Transposed(columns, inputs), outputs);
    }

    /// <summary>Writes a <see cref="ByteMatrix"/>, from a row for each input.</summary>
    public void WriteMatrix(ReadOnlySpan<float> matrix, int outputs)
    {
        sbyte[] stored = new sbyte[matrix.Length];
        int inputs = matrix.Length / outputs;
        for (int input = 0; input < inputs; input++)
        {
            for (int first = 0; first < outputs; first += ByteMatrix.HalfGroup)
            {
                int at = ByteMatrix.Index(input, first, inputs, outputs);
                for (int output = first; output < first + ByteMatrix.HalfGroup; output++, at += 2)
                    stored[at] = ToByte(matrix[input * outputs + output]);
            }
        }

        Write<sbyte>(stored);
    }

    /// <summary>What was written.</summary>
    public byte[] Parts() => [.. _bytes];

    // Half of each of the two units that a layer rounds down to.
    private static int Rounding(int scale) => BiasOne / 2 + scale / 2;
}
