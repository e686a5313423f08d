using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Kernels;

/// <summary>
/// One row of a convolution with 3×3 taps. A row holds a line of <see cref="Pitch"/> positions for each pair of channels,
/// and each position is two 16-bit values in one integer.
/// </summary>
internal static class ConvolutionKernel
{
    public const int Channels = 16;
    public const int WeightCount = 9 * Channels * Channels;

    /// <summary>The fraction bits of a weight, and of a channel's value.</summary>
    public const int WeightBits = 11, ValueBits = 9;

    /// <summary>A row's width is a multiple of this.</summary>
    public const int Alignment = 32;

    public const int MaxWidth = 288;

    /// <summary>The unused positions at each end of a line, which the outermost taps read.</summary>
    public const int Margin = 16;

    public const int Pitch = MaxWidth + Margin;
    public const int Pairs = Channels / 2;
    public const int RowLength = Pairs * Pitch + Margin;

    // The outputs that are computed at a time.
    private const int Outputs = 4;

    /// <summary>Puts a layer's weights in the order that the loop reads them.</summary>
    public static short[] Arrange(ReadOnlySpan<short> weights)
    {
        short[] arranged = new short[weights.Length];
        for (int at = 0; at < weights.Length; at++)
        {
            int tap = at / (Channels * Channels), input = at / Channels % Channels, output = at % Channels;
            int line = (output / Outputs * 3 + tap / 3) * Pairs + input / 2;
            arranged[((line * 3 + tap % 3) * Outputs + output % Outputs) * 2 + input % 2] = weights[at];
        }

        return arranged;
    }

    public static void Apply(
        ConvolutionRows rows, ReadOnlySpan<short> weights, ReadOnlySpan<int> starts, Span<int> result, int width)
    {
        if (PairLanes512.IsSupported)
            Apply<PairLanes512>(rows, weights, starts, result, width);
        else if (PairLanes256.IsSupported)
            Apply<PairLanes256>(rows, weights, starts, result, width);
        else
            Apply<PairLanes128>(rows, weights, starts, result, width);
    }

    /// <summary>Computes the first outputs, one for each of <paramref name="starts"/>.</summary>
    public static void Apply<T>(
        ConvolutionRows rows, ReadOnlySpan<short> weights, ReadOnlySpan<int> starts, Span<int> result, int width)
        where T : struct, IPairLanes<T>
    {
        if (width > MaxWidth || weights.Length != WeightCount || starts.Length > Channels
            || Math.Min(Math.Min(rows.Above.Length, rows.Middle.Length), Math.Min(rows.Below.Length, result.Length)) < RowLength)
        {
            throw new ArgumentException("The rows do not fit the convolution.");
        }

        ReadOnlySpan<int> pairs = MemoryMarshal.Cast<short, int>(weights);
        for (int x = Margin; x < Margin + width; x += 2 * T.Count)
        {
            for (int output = 0; output < starts.Length; output += Outputs)
            {
                Group<T>(rows, x - 1, ref Unsafe.AsRef(in pairs[output * 9 * Pairs]), starts.Slice(output, Outputs),
                    ref result[output / 2 * Pitch + x]);
            }
        }
    }

    /// <summary>
    /// Adds <paramref name="skipped"/>, if any, to the row, and writes its positive part to <paramref name="rectified"/>.
    /// </summary>
    public static void AddAndRectify(Span<int> row, ReadOnlySpan<int> skipped, Span<int> rectified)
    {
        Span<Vector<short>> values = MemoryMarshal.Cast<int, Vector<short>>(row);
        Span<Vector<short>> positive = MemoryMarshal.Cast<int, Vector<short>>(rectified);
        ReadOnlySpan<Vector<short>> added = MemoryMarshal.Cast<int, Vector<short>>(skipped);
        for (int i = 0; i < values.Length; i++)
        {
            if (i < added.Length)
                values[i] = Vector.AddSaturate(values[i], added[i]);
            positive[i] = Vector.Max(values[i], Vector<short>.Zero);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Group<T>(in ConvolutionRows rows, int x, ref int weights, ReadOnlySpan<int> starts, ref int result)
        where T : struct, IPairLanes<T>
    {
        T a0 = T.Broadcast(starts[0]), b0 = T.Broadcast(starts[1]), c0 = T.Broadcast(starts[2]), d0 = T.Broadcast(starts[3]);
        T a1 = a0, b1 = b0, c1 = c0, d1 = d0;
        for (int row = 0; row < 3; row++)
        {
            ref int line = ref Unsafe.Add(
                ref MemoryMarshal.GetArrayDataReference(row == 0 ? rows.Above : row == 1 ? rows.Middle : rows.Below), x);
            for (int pair = 0; pair < Pairs;
                pair++, line = ref Unsafe.Add(ref line, Pitch), weights = ref Unsafe.Add(ref weights, 12))
            {
                Tap(ref line, ref weights, 0, ref a0, ref a1, ref b0, ref b1, ref c0, ref c1, ref d0, ref d1);
                Tap(ref line, ref weights, 1, ref a0, ref a1, ref b0, ref b1, ref c0, ref c1, ref d0, ref d1);
                Tap(ref line, ref weights, 2, ref a0, ref a1, ref b0, ref b1, ref c0, ref c1, ref d0, ref d1);
            }
        }

        T.Pair(a0, b0, WeightBits, short.MinValue, short.MaxValue).Store(ref result);
        T.Pair(a1, b1, WeightBits, short.MinValue, short.MaxValue).Store(ref Unsafe.Add(ref result, T.Count));
        T.Pair(c0, d0, WeightBits, short.MinValue, short.MaxValue).Store(ref Unsafe.Add(ref result, Pitch));
        T.Pair(c1, d1, WeightBits, short.MinValue, short.MaxValue).Store(ref Unsafe.Add(ref result, Pitch + T.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tap<T>(
        ref int line, ref int weights, int column, ref T a0, ref T a1, ref T b0, ref T b1, ref T c0, ref T c1, ref T d0, ref T d1)
        where T : struct, IPairLanes<T>
    {
        T first = T.Load(in Unsafe.Add(ref line, column)), second = T.Load(in Unsafe.Add(ref line, column + T.Count));
        PairLanes.MultiplyAddTwice(first, second, in Unsafe.Add(ref weights, 4 * column), ref a0, ref a1);
        PairLanes.MultiplyAddTwice(first, second, in Unsafe.Add(ref weights, 4 * column + 1), ref b0, ref b1);
        PairLanes.MultiplyAddTwice(first, second, in Unsafe.Add(ref weights, 4 * column + 2), ref c0, ref c1);
        PairLanes.MultiplyAddTwice(first, second, in Unsafe.Add(ref weights, 4 * column + 3), ref d0, ref d1);
    }
}

/// <summary>The three rows that a convolution's taps cover.</summary>
internal readonly record struct ConvolutionRows(int[] Above, int[] Middle, int[] Below);
