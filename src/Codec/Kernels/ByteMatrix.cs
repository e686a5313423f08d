using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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

    [SkipLocalsInit]
    public static void Multiply<T>(ReadOnlySpan<short> inputs, ReadOnlySpan<sbyte> matrix, Span<int> sums)
        where T : struct, IPairLanes<T>
    {
        int inputCount = matrix.Length / sums.Length;
        if (sums.Length % Group != 0 || inputs.Length % 2 != 0 || inputs.Length > inputCount)
            throw new ArgumentException("The vectors do not fit the matrix.");
        ReadOnlySpan<int> pairs = MemoryMarshal.Cast<short, int>(inputs);
        ulong used = pairs.Length <= 64 ? NonZero(pairs) : 0;
        for (int output = 0; output < sums.Length; output += Sums<T>.Count)
        {
            ref sbyte weights = ref Unsafe.Add(ref MemoryMarshal.GetReference(matrix), Index(0, output, inputCount));
            Sums<T> strip = default;
            if (pairs.Length > 64)
            {
                for (int pair = 0; pair < pairs.Length; pair++)
                    strip.Add(in pairs[pair], ref weights, pair);
            }

            // Levels and rectified values are mostly zero.
            for (ulong rest = used; rest != 0; rest &= rest - 1)
            {
                nint pair = (nint)ulong.TrailingZeroCount(rest);
                strip.Add(in Unsafe.Add(ref MemoryMarshal.GetReference(pairs), pair), ref weights, pair);
            }

            strip.Store(ref sums[output]);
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

    /// <summary>One bit for each of at most 64 pairs.</summary>
    private static ulong NonZero(ReadOnlySpan<int> pairs)
    {
        ulong bits = 0;
        int at = 0;
        foreach (Vector128<int> four in MemoryMarshal.Cast<int, Vector128<int>>(pairs))
        {
            bits |= (ulong)(~Vector128.Equals(four, Vector128<int>.Zero)).ExtractMostSignificantBits() << at;
            at += Vector128<int>.Count;
        }

        for (; at < pairs.Length; at++)
            bits |= 1UL << at;
        return bits;
    }

    /// <summary>The running sums of four vectors of outputs, or of two where those fill a group.</summary>
    private struct Sums<T> where T : struct, IPairLanes<T>
    {
        private T _a, _b, _c, _d;

        public static int Count => 4 * T.Count <= Group ? 4 * T.Count : Group;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in int pair, ref sbyte weights, nint row)
        {
            T input = T.Broadcast(pair);
            weights = ref Unsafe.Add(ref weights, 2 * Group * row);
            _a = T.MultiplyAdd(_a, input, T.Widen(in weights));
            _b = T.MultiplyAdd(_b, input, T.Widen(in Unsafe.Add(ref weights, 2 * T.Count)));
            if (4 * T.Count > Group)
                return;
            _c = T.MultiplyAdd(_c, input, T.Widen(in Unsafe.Add(ref weights, 4 * T.Count)));
            _d = T.MultiplyAdd(_d, input, T.Widen(in Unsafe.Add(ref weights, 6 * T.Count)));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(ref int sums)
        {
            _a.Store(ref sums);
            _b.Store(ref Unsafe.Add(ref sums, T.Count));
            if (4 * T.Count > Group)
                return;
            _c.Store(ref Unsafe.Add(ref sums, 2 * T.Count));
            _d.Store(ref Unsafe.Add(ref sums, 3 * T.Count));
        }
    }
}
