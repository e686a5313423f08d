using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Kernels;

/// <summary>
/// A 16-bit vector times a matrix of bytes: the product behind perceptrons, centres and bases. The matrix is stored in the
/// order that the loop reads it (see <see cref="Index"/>), so a dictionary needs no unpacking.
/// </summary>
internal static class ByteMatrix
{
    /// <summary>Outputs come in groups of this many, and inputs in pairs.</summary>
    public const int Group = 32;

    /// <summary>A scale of 2^16 leaves a sum as it is.</summary>
    public const int ScaleBits = 16;

    /// <summary>The bits of a sum that are dropped before scaling, to leave room for the scale.</summary>
    public const int DroppedBits = 4;

    public static int Index(int input, int output, int inputCount) =>
        output / Group * Group * inputCount + input / 2 * 2 * Group + output % Group * 2 + input % 2;

    /// <summary>Multiplies by the matrix's first rows, one for each of <paramref name="inputs"/>.</summary>
    public static void Multiply(ReadOnlySpan<short> inputs, ReadOnlySpan<sbyte> matrix, Span<int> sums)
    {
        if (PairLanes512.IsSupported)
            Multiply<PairLanes512>(inputs, matrix, sums);
        else if (PairLanes256.IsSupported)
            Multiply<PairLanes256>(inputs, matrix, sums);
        else
            Multiply<PairLanes128>(inputs, matrix, sums);
    }

    public static void Multiply<T>(ReadOnlySpan<short> inputs, ReadOnlySpan<sbyte> matrix, Span<int> sums)
        where T : struct, IPairLanes<T>
    {
        int inputCount = matrix.Length / sums.Length;
        if (sums.Length % Group != 0 || inputs.Length % 2 != 0 || inputs.Length > inputCount)
            throw new ArgumentException("The vectors do not fit the matrix.");
        ReadOnlySpan<int> pairs = MemoryMarshal.Cast<short, int>(inputs);
        bool four = 4 * T.Count <= Group;
        for (int output = 0; output < sums.Length; output += (four ? 4 : 2) * T.Count)
        {
            ref sbyte weights = ref Unsafe.Add(ref MemoryMarshal.GetReference(matrix), Index(0, output, inputCount));
            T a = default, b = default, c = default, d = default;
            foreach (ref readonly int pair in pairs)
            {
                T input = T.Broadcast(pair);
                a = T.MultiplyAdd(a, input, T.Widen(in weights));
                b = T.MultiplyAdd(b, input, T.Widen(in Unsafe.Add(ref weights, 2 * T.Count)));
                if (4 * T.Count <= Group)
                {
                    c = T.MultiplyAdd(c, input, T.Widen(in Unsafe.Add(ref weights, 4 * T.Count)));
                    d = T.MultiplyAdd(d, input, T.Widen(in Unsafe.Add(ref weights, 6 * T.Count)));
                }

                weights = ref Unsafe.Add(ref weights, 2 * Group);
            }

            a.Store(ref sums[output]);
            b.Store(ref sums[output + T.Count]);
            if (four)
            {
                c.Store(ref sums[output + 2 * T.Count]);
                d.Store(ref sums[output + 3 * T.Count]);
            }
        }
    }

    /// <summary>Gives each sum its own scale and bias. The bias includes the half that rounds.</summary>
    public static void Rescale(Span<int> sums, ReadOnlySpan<int> scales, ReadOnlySpan<int> biases)
    {
        Span<Vector<int>> vectors = MemoryMarshal.Cast<int, Vector<int>>(sums);
        ReadOnlySpan<Vector<int>> scale = MemoryMarshal.Cast<int, Vector<int>>(scales);
        ReadOnlySpan<Vector<int>> bias = MemoryMarshal.Cast<int, Vector<int>>(biases);
        for (int i = 0; i < vectors.Length; i++)
            vectors[i] = ((vectors[i] >> DroppedBits) * scale[i] + bias[i]) >> (ScaleBits - DroppedBits);
    }

    /// <summary>Clamps each sum to the non-negative 16-bit range.</summary>
    public static void Rectify(ReadOnlySpan<int> sums, Span<short> activations)
    {
        ReadOnlySpan<Vector<int>> wide = MemoryMarshal.Cast<int, Vector<int>>(sums);
        Span<Vector<short>> narrow = MemoryMarshal.Cast<short, Vector<short>>(activations);
        for (int i = 0; i < wide.Length / 2; i++)
            narrow[i] = Vector.Max(Vector.NarrowWithSaturation(wide[2 * i], wide[2 * i + 1]), Vector<short>.Zero);
    }
}
