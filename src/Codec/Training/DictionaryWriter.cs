using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training;

/// <summary>Rounds what was learned to the integers of a dictionary file.</summary>
internal sealed class DictionaryWriter
{
    private const float ScaleOne = 1 << ByteMatrix.ScaleBits;
    private const int BiasOne = 1 << (ByteMatrix.ScaleBits - ByteMatrix.DroppedBits);

    private readonly List<byte> _bytes = [.. new byte[DictionaryContent.HeaderLength]];

    /// <summary>The inverse of <see cref="WriteLayer"/>.</summary>
    public static void ReadLayer(Layer layer, Span<float> weights, Span<float> biases)
    {
        ReadOnlySpan<sbyte> stored = layer.Weights.Span;
        for (int output = 0; output < layer.Outputs; output++)
        {
            int scale = layer.Scales.Span[output];
            for (int input = 0; input < layer.Inputs; input++)
            {
                weights[input * layer.Outputs + output] =
                    stored[ByteMatrix.Index(input, output, layer.Inputs)] * scale / ScaleOne;
            }

            if (!biases.IsEmpty)
                biases[output] = (float)(layer.Biases.Span[output] - Rounding(scale)) / (BiasOne * Perceptron.One);
        }
    }

    public static sbyte ToByte(float value) => (sbyte)Math.Clamp(MathF.Round(value), -sbyte.MaxValue, sbyte.MaxValue);

    public void Write<T>(ReadOnlySpan<T> values) where T : struct => _bytes.AddRange(MemoryMarshal.AsBytes(values));

    /// <param name="weights">A row for each input.</param>
    /// <param name="biases">In a perceptron's units, or empty for none.</param>
    /// <param name="outputs">The length of a row.</param>
    public void WriteLayer(ReadOnlySpan<float> weights, ReadOnlySpan<float> biases, int outputs)
    {
        int[] scales = new int[outputs], offsets = new int[outputs];
        float[] factors = new float[outputs];
        for (int output = 0; output < outputs; output++)
        {
            float largest = 0;
            for (int at = output; at < weights.Length; at += outputs)
                largest = Math.Max(largest, Math.Abs(weights[at]));
            scales[output] = (int)(largest * ScaleOne / sbyte.MaxValue) + 1;
            factors[output] = ScaleOne / scales[output];
            offsets[output] =
                Rounding(scales[output]) + (biases.IsEmpty ? 0 : (int)MathF.Round(biases[output] * BiasOne * Perceptron.One));
        }

        Write<int>(scales);
        Write<int>(offsets);
        WriteMatrix(weights, factors);
    }

    /// <summary>Writes a <see cref="ByteMatrix"/>, with each column times its factor.</summary>
    public void WriteMatrix(ReadOnlySpan<float> matrix, ReadOnlySpan<float> factors)
    {
        sbyte[] stored = new sbyte[matrix.Length];
        int inputs = matrix.Length / factors.Length;
        for (int input = 0; input < inputs; input++)
        {
            for (int output = 0; output < factors.Length; output++)
            {
                stored[ByteMatrix.Index(input, output, inputs)] =
                    ToByte(matrix[input * factors.Length + output] * factors[output]);
            }
        }

        Write<sbyte>(stored);
    }

    /// <summary>What was written, without a dictionary's header.</summary>
    public byte[] Parts() => CollectionsMarshal.AsSpan(_bytes)[DictionaryContent.HeaderLength..].ToArray();

    public DictionaryContent Finish()
    {
        byte[] bytes = [.. _bytes];
        DictionaryContent.Magic.CopyTo(bytes);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(4), DictionaryContent.Version);
        BinaryPrimitives.WriteUInt32LittleEndian(
            bytes.AsSpan(8), Crc32.HashToUInt32(bytes.AsSpan(DictionaryContent.HeaderLength)));
        return new DictionaryContent(bytes, verify: false);
    }

    // Half of each of the two units that a layer rounds down to.
    private static int Rounding(int scale) => BiasOne / 2 + scale / 2;
}
