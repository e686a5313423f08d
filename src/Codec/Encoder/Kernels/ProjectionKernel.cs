using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Encoder.Kernels;

/// <summary>The steps around the product that takes a point to a flat's coordinates. Lengths are multiples of 16.</summary>
internal static class ProjectionKernel
{
    /// <summary>residual = (point − centre) × weights.</summary>
    /// <returns>Its energy.</returns>
    public static float Residual(
        ReadOnlySpan<float> point, ReadOnlySpan<int> centre, ReadOnlySpan<float> weights, Span<float> residual)
    {
        ref float from = ref MemoryMarshal.GetReference(point[..residual.Length]);
        ref float weight = ref MemoryMarshal.GetReference(weights[..residual.Length]);
        ref float to = ref MemoryMarshal.GetReference(residual);
        ref int less = ref MemoryMarshal.GetReference(centre[..residual.Length]);
        Vector256<float> energy = default;
        for (nuint i = 0; i + 8 <= (nuint)residual.Length; i += 8)
        {
            Vector256<float> lanes = Vector256.LoadUnsafe(ref weight, i)
                * (Vector256.LoadUnsafe(ref from, i) - Vector256.ConvertToSingle(Vector256.LoadUnsafe(ref less, i)));
            lanes.StoreUnsafe(ref to, i);
            energy += lanes * lanes;
        }

        return Vector256.Sum(energy);
    }

    /// <summary>
    /// Multiplies a vector of known energy by a <see cref="ByteMatrix"/> whose entries have some fraction bits.
    /// </summary>
    /// <returns>The result's energy.</returns>
    [SkipLocalsInit]
    public static float Multiply(
        ReadOnlySpan<float> vector, float energy, ReadOnlySpan<sbyte> matrix, int bits, Span<float> result)
    {
        const int Most = 256;
        Span<short> rounded = stackalloc short[Most];
        Span<int> sums = stackalloc int[Most];
        float scale = 32000 / (MathF.Sqrt(energy) + 1);
        Span<Vector256<short>> narrow = MemoryMarshal.Cast<short, Vector256<short>>(rounded)[..(vector.Length / 16)];
        ref float from = ref MemoryMarshal.GetReference(vector);
        for (int i = 0; i < narrow.Length; i++)
        {
            narrow[i] = Vector256.NarrowWithSaturation(
                Vector256.ConvertToInt32Native(Vector256.LoadUnsafe(ref from, (nuint)(16 * i)) * scale),
                Vector256.ConvertToInt32Native(Vector256.LoadUnsafe(ref from, (nuint)(16 * i + 8)) * scale));
        }

        ByteMatrix.Multiply(rounded[..Math.Min(vector.Length, matrix.Length / result.Length)], matrix, sums[..result.Length]);
        Vector256<float> total = default, unit = Vector256.Create(1 / (scale * (1 << bits)));
        Span<Vector256<float>> to = FloatVector.Lanes(result);
        for (int i = 0; i < to.Length; i++)
        {
            Vector256<float> lanes = to[i] = Vector256.ConvertToSingle(Vector256.LoadUnsafe(ref sums[0], (nuint)(8 * i))) * unit;
            total += lanes * lanes;
        }

        return Vector256.Sum(total);
    }

    /// <summary>The transpose of a <see cref="ByteMatrix"/>, with outputs of zero up to a whole half group.</summary>
    public static sbyte[] Transpose(ReadOnlySpan<sbyte> matrix, int inputs, int outputs)
    {
        int padded = Fixed.RoundUp(inputs, ByteMatrix.HalfGroup);
        sbyte[] transposed = new sbyte[outputs * padded];
        ReadOnlySpan<uint> from = MemoryMarshal.Cast<sbyte, uint>(matrix);
        Span<uint> to = MemoryMarshal.Cast<sbyte, uint>(transposed.AsSpan());

        // Two inputs by two outputs make four bytes, which stay together.
        for (int input = 0; input < inputs; input += 2)
        {
            int target = ByteMatrix.Index(0, input, outputs, padded) / 4;
            int gap = ByteMatrix.Index(2, input, outputs, padded) / 4 - target;
            for (int output = 0; output < outputs; output += ByteMatrix.HalfGroup)
            {
                foreach (uint four in from.Slice(ByteMatrix.Index(input, output, inputs, outputs) / 4, ByteMatrix.HalfGroup / 2))
                {
                    to[target] = (four & 0xFF0000FF) | ((four >> 8) & 0xFF00) | ((four << 8) & 0xFF0000);
                    target += gap;
                }
            }
        }

        return transposed;
    }

    /// <summary>The variance of a square of samples, and the mean square of its differences across and down, in sum.</summary>
    public static (float Variance, float Roughness) Texture(ReadOnlySpan<float> samples, int side, int stride)
    {
        Vector256<float> sum = default, squares = default, rough = default;
        for (int y = 0; y + 1 < side; y++)
        {
            for (int x = 0; x < side; x += 8)
            {
                ReadOnlySpan<float> at = samples.Slice(y * stride + x, stride + 8);
                Vector256<float> own = Vector256.Create(at), across = Vector256.Create(at[1..]) - own;
                Vector256<float> down = Vector256.Create(at[stride..]) - own;
                across = x + 8 < side ? across : across.WithElement(7, 0);
                (sum, squares, rough) = (sum + own, squares + own * own, rough + across * across + down * down);
            }
        }

        float count = side * (side - 1), mean = Vector256.Sum(sum) / count;
        return (Math.Max(Vector256.Sum(squares) / count - mean * mean, 0), Vector256.Sum(rough) / count);
    }
}
