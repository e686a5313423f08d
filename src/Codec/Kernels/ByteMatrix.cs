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
    /// <summary>Outputs come in groups of this many, of which the last may be a half. Inputs come in pairs.</summary>
    public const int Group = 32, HalfGroup = Group / 2;

    /// <summary>A scale of 2^16 leaves a sum as it is.</summary>
    public const int ScaleBits = 16;

    /// <summary>The bits of a sum that are dropped before scaling, to leave room for the scale.</summary>
    public const int DroppedBits = 4;

    public static int Index(int input, int output, int inputCount, int outputCount)
    {
        int first = output / Group * Group;
        return first * inputCount + input / 2 * 2 * Math.Min(Group, outputCount - first) + (output - first) * 2 + input % 2;
    }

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply<T>(ReadOnlySpan<short> inputs, ReadOnlySpan<sbyte> matrix, Span<int> sums)
        where T : struct, IPairLanes<T>
    {
        int inputCount = matrix.Length / sums.Length;
        if (sums.Length % HalfGroup != 0 || inputs.Length % 2 != 0 || inputs.Length > inputCount)
            throw new ArgumentException("The vectors do not fit the matrix.");
        ReadOnlySpan<int> pairs = MemoryMarshal.Cast<short, int>(inputs);
        ref sbyte weights = ref MemoryMarshal.GetReference(matrix);
        int whole = sums.Length / Group * Group;

        // Levels and rectified values are mostly zero.
        ulong used = pairs.Length <= 64 ? NonZero(pairs) : ulong.MaxValue;
        bool isSparse = pairs.Length <= 64 && 8 * (int)ulong.PopCount(used) < 7 * pairs.Length;
        for (int output = 0; output < whole; output += StripLength<T>())
        {
            ref sbyte strip = ref Unsafe.Add(ref weights, output / Group * Group * inputCount + output % Group * 2);
            if (isSparse)
                MultiplySome<T>(ref MemoryMarshal.GetReference(pairs), used, ref strip, ref sums[output]);
            else
                MultiplyAll<T>(pairs, ref strip, ref sums[output]);
        }

        if (whole < sums.Length)
            MultiplyHalf<T>(pairs, ref Unsafe.Add(ref weights, whole * inputCount), ref sums[whole]);
    }

    /// <summary>Gives each sum its own scale and bias. The bias includes the half that rounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rescale(Span<int> sums, ReadOnlySpan<int> scales, ReadOnlySpan<int> biases)
    {
        Span<Vector<int>> vectors = MemoryMarshal.Cast<int, Vector<int>>(sums);
        ReadOnlySpan<Vector<int>> scale = MemoryMarshal.Cast<int, Vector<int>>(scales);
        ReadOnlySpan<Vector<int>> bias = MemoryMarshal.Cast<int, Vector<int>>(biases);
        for (int i = 0; i < vectors.Length; i++)
            vectors[i] = ((vectors[i] >> DroppedBits) * scale[i] + bias[i]) >> (ScaleBits - DroppedBits);
    }

    /// <summary>Clamps each sum of whole groups to 16 bits, and to at least <paramref name="least"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Narrow(ReadOnlySpan<int> sums, short least, Span<short> values)
    {
        ReadOnlySpan<Vector<int>> wide = MemoryMarshal.Cast<int, Vector<int>>(sums);
        Span<Vector<short>> narrow = MemoryMarshal.Cast<short, Vector<short>>(values);
        for (int i = 0; i < wide.Length / 2; i++)
            narrow[i] = Vector.Max(Simd.NarrowWithSaturation(wide[2 * i], wide[2 * i + 1]), new(least));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MultiplyAll<T>(ReadOnlySpan<int> pairs, ref sbyte weights, ref int sums) where T : struct, IPairLanes<T>
    {
        T a = default, b = default, c = default, d = default;
        foreach (ref readonly int pair in pairs)
        {
            Add(in pair, ref weights, ref a, ref b, ref c, ref d);
            weights = ref Unsafe.Add(ref weights, 2 * Group);
        }

        Store(a, b, c, d, ref sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MultiplySome<T>(ref int pairs, ulong used, ref sbyte weights, ref int sums)
        where T : struct, IPairLanes<T>
    {
        T a = default, b = default, c = default, d = default;
        for (; used != 0; used &= used - 1)
        {
            nint pair = (nint)ulong.TrailingZeroCount(used);
            Add(in Unsafe.Add(ref pairs, pair), ref Unsafe.Add(ref weights, 2 * Group * pair), ref a, ref b, ref c, ref d);
        }

        Store(a, b, c, d, ref sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MultiplyHalf<T>(ReadOnlySpan<int> pairs, ref sbyte weights, ref int sums) where T : struct, IPairLanes<T>
    {
        for (int output = 0; output < HalfGroup; output += 2 * T.Count)
        {
            // The widest vector fills the half alone, and is worked out twice over.
            int next = T.Count < HalfGroup ? T.Count : 0;
            T first = default, second = default;
            ref sbyte row = ref Unsafe.Add(ref weights, 2 * output);
            foreach (ref readonly int pair in pairs)
            {
                T left = T.Widen(in row), right = T.Widen(in Unsafe.Add(ref row, 2 * next));
                PairLanes.MultiplyAddTwice(left, right, in pair, ref first, ref second);
                row = ref Unsafe.Add(ref row, 2 * HalfGroup);
            }

            first.Store(ref Unsafe.Add(ref sums, output));
            second.Store(ref Unsafe.Add(ref sums, output + next));
        }
    }

    /// <summary>One bit for each of at most 64 pairs.</summary>
    private static ulong NonZero(ReadOnlySpan<int> pairs)
    {
        ulong bits = 0;
        int at = 0;
        foreach (Vector<int> lanes in MemoryMarshal.Cast<int, Vector<int>>(pairs))
        {
            bits |= Simd.Signs(~Vector.Equals(lanes, Vector<int>.Zero)) << at;
            at += Vector<int>.Count;
        }

        for (; at < pairs.Length; at++)
            bits |= 1UL << at;
        return bits;
    }

    /// <summary>Outputs are summed four vectors at a time, or two where those fill a group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StripLength<T>() where T : struct, IPairLanes<T> => 4 * T.Count <= Group ? 4 * T.Count : Group;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<T>(in int pair, ref sbyte weights, ref T a, ref T b, ref T c, ref T d) where T : struct, IPairLanes<T>
    {
        T input = T.Broadcast(pair);
        a = T.MultiplyAdd(a, input, T.Widen(in weights));
        b = T.MultiplyAdd(b, input, T.Widen(in Unsafe.Add(ref weights, 2 * T.Count)));
        if (4 * T.Count > Group)
            return;
        c = T.MultiplyAdd(c, input, T.Widen(in Unsafe.Add(ref weights, 4 * T.Count)));
        d = T.MultiplyAdd(d, input, T.Widen(in Unsafe.Add(ref weights, 6 * T.Count)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(T a, T b, T c, T d, ref int sums) where T : struct, IPairLanes<T>
    {
        a.Store(ref sums);
        b.Store(ref Unsafe.Add(ref sums, T.Count));
        if (4 * T.Count > Group)
            return;
        c.Store(ref Unsafe.Add(ref sums, 2 * T.Count));
        d.Store(ref Unsafe.Add(ref sums, 3 * T.Count));
    }
}
