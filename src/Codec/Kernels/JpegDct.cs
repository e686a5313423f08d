using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>
/// JPEG's 8×8 inverse DCT, to the same samples as libjpeg's accurate integer one: down the columns, then along the rows. Each
/// pass takes 16-bit values, so no sum overflows, whatever the input.
/// </summary>
internal static class JpegDct
{
    private const int Side = 8;
    private const int Pairs = Side * Side / 2;
    private const int ColumnShift = 11, RowShift = 18;

    /// <summary>The cosines of two frequencies at each of the eight samples.</summary>
    private static readonly int[] CosinePairs = PairCosines();

    /// <summary>Row u is the cosine of frequency u, times √2 × 2¹³, with the rounding errors of libjpeg's butterflies.</summary>
    private static ReadOnlySpan<short> Cosines =>
    [
        8192, 8192, 8192, 8192, 8192, 8192, 8192, 8192,
        11363, 9633, 6437, 2260, -2260, -6437, -9633, -11363,
        10703, 4433, -4433, -10703, -10703, -4433, 4433, 10703,
        9633, -2259, -11362, -6436, 6436, 11362, 2259, -9633,
        8192, -8192, -8192, 8192, 8192, -8192, -8192, 8192,
        6437, -11362, 2261, 9633, -9633, -2261, 11362, -6437,
        4433, -10704, 10704, -4433, -4433, 10704, -10704, 4433,
        2260, -6436, 9633, -11363, 11363, -9633, 6436, -2260,
    ];

    /// <summary>Writes the samples of a run of blocks side by side.</summary>
    public static void Invert(ReadOnlySpan<short> blocks, ReadOnlySpan<ushort> steps, Span<byte> samples, int stride)
    {
        if (PairLanes256.IsSupported)
            Invert<PairLanes256>(blocks, steps, samples, stride);
        else
            Invert<PairLanes128>(blocks, steps, samples, stride);
    }

    public static void Invert<T>(ReadOnlySpan<short> blocks, ReadOnlySpan<ushort> steps, Span<byte> samples, int stride)
        where T : struct, IPairLanes<T>
    {
        Span<int> first = stackalloc int[Pairs], second = stackalloc int[Pairs];
        ReadOnlySpan<short> factors = MemoryMarshal.Cast<ushort, short>(steps);
        for (int x = 0; !blocks.IsEmpty; blocks = blocks[(Side * Side)..], x += Side)
        {
            Dequantise(blocks, factors, first);
            Pass<T>(ref first[0], ref second[0], ColumnShift, short.MinValue, short.MaxValue);
            Pass<T>(ref second[0], ref first[0], RowShift, sbyte.MinValue, sbyte.MaxValue);
            WriteRows(first, samples[x..], stride);
        }
    }

    public static void InvertPlain(ReadOnlySpan<short> block, ReadOnlySpan<ushort> steps, Span<byte> samples, int stride)
    {
        Span<int> row = stackalloc int[Side];
        for (int y = 0; y < Side; y++)
        {
            for (int u = 0; u < Side; u++)
            {
                int sum = 1 << (ColumnShift - 1);
                for (int v = 0; v < Side; v++)
                    sum += Cosines[v * Side + y] * (short)(block[v * Side + u] * steps[v * Side + u]);
                row[u] = Math.Clamp(sum >> ColumnShift, short.MinValue, short.MaxValue);
            }

            for (int x = 0; x < Side; x++)
            {
                int sum = 1 << (RowShift - 1);
                for (int u = 0; u < Side; u++)
                    sum += Cosines[u * Side + x] * row[u];
                samples[y * stride + x] = (byte)Math.Clamp((sum >> RowShift) + 128, 0, byte.MaxValue);
            }
        }
    }

    private static int[] PairCosines()
    {
        int[] pairs = new int[Pairs];
        for (int i = 0; i < Pairs; i++)
            pairs[i] = PairLanes.Pack(Cosines[i + i / Side * Side], Cosines[i + i / Side * Side + Side]);
        return pairs;
    }

    /// <summary>Pairs each even row with the row below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Dequantise(ReadOnlySpan<short> block, ReadOnlySpan<short> steps, Span<int> pairs)
    {
        for (int at = 0; at < Pairs; at += Side)
        {
            Vector128<ushort> upper = (Vector128.Create(block[(2 * at)..]) * Vector128.Create(steps[(2 * at)..])).AsUInt16();
            Vector128<ushort> lower =
                (Vector128.Create(block[(2 * at + Side)..]) * Vector128.Create(steps[(2 * at + Side)..])).AsUInt16();
            (Vector128.WidenLower(upper) | Vector128.WidenLower(lower) << 16).AsInt32().CopyTo(pairs[at..]);
            (Vector128.WidenUpper(upper) | Vector128.WidenUpper(lower) << 16).AsInt32().CopyTo(pairs[(at + Side / 2)..]);
        }
    }

    /// <summary>Transforms each column of a block of paired rows, and writes it as a row, paired in the same way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pass<T>(ref int from, ref int to, int shift, int min, int max) where T : struct, IPairLanes<T>
    {
        T half = T.Broadcast(1 << (shift - 1));
        for (int lane = 0; lane < Side; lane += T.Count)
        {
            ref int cosines = ref CosinePairs[lane];
            T a = T.Load(in cosines), b = T.Load(in Unsafe.Add(ref cosines, Side));
            T c = T.Load(in Unsafe.Add(ref cosines, 2 * Side)), d = T.Load(in Unsafe.Add(ref cosines, 3 * Side));
            for (int column = 0; column < Side; column += 2)
            {
                T even = Sum(half, a, b, c, d, ref Unsafe.Add(ref from, column));
                T odd = Sum(half, a, b, c, d, ref Unsafe.Add(ref from, column + 1));
                T.Pair(even, odd, shift, min, max).Store(ref Unsafe.Add(ref to, column * (Side / 2) + lane));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Sum<T>(T sums, T a, T b, T c, T d, ref int column) where T : struct, IPairLanes<T>
    {
        sums = T.MultiplyAdd(sums, a, T.Broadcast(column));
        sums = T.MultiplyAdd(sums, b, T.Broadcast(Unsafe.Add(ref column, Side)));
        sums = T.MultiplyAdd(sums, c, T.Broadcast(Unsafe.Add(ref column, 2 * Side)));
        return T.MultiplyAdd(sums, d, T.Broadcast(Unsafe.Add(ref column, 3 * Side)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteRows(ReadOnlySpan<int> pairs, Span<byte> samples, int stride)
    {
        for (int y = 0; y < Side; y += 2)
        {
            Vector128<int> left = Vector128.Create(pairs[(4 * y)..]), right = Vector128.Create(pairs[(4 * y + 4)..]);
            Vector128<sbyte> rows = Vector128.Narrow(Vector128.Narrow(left, right), Vector128.Narrow(left >> 16, right >> 16));
            Vector128<long> shifted = (rows ^ Vector128.Create(sbyte.MinValue)).AsInt64();
            MemoryMarshal.Write(samples[(y * stride)..], shifted.GetElement(0));
            MemoryMarshal.Write(samples[((y + 1) * stride)..], shifted.GetElement(1));
        }
    }
}
