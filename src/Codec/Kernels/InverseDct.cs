using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Kernels;

/// <summary>
/// Turns one plane of a square's spectrum into samples: along each row of frequencies, then down the columns. Both passes are
/// products of matrices of pairs, whose right factor has a row's even columns first and then its odd ones.
/// </summary>
internal sealed class InverseDct
{
    /// <summary>A spectrum has this many fewer fraction bits than a point, to fit 16 bits.</summary>
    public const int DroppedBits = 1;

    private const int RowsAtOnce = 4;

    private readonly int[] _rows = new int[Waves.MaxSide / 2 * Waves.MaxSide];

    /// <summary>Writes the clamped samples.</summary>
    /// <param name="spectrum">The frequencies, row by row.</param>
    /// <param name="extent">No frequency from this one up, across or down, is other than zero.</param>
    /// <param name="waves">The waves for the square's size.</param>
    /// <param name="constant">Added to every sample, in the units of the waves times those of the spectrum.</param>
    public void Paint(ReadOnlySpan<short> spectrum, int extent, Waves waves, int constant, Span<short> samples, int stride)
    {
        if (PairLanes512.IsSupported && waves.Side >= 2 * PairLanes512.Count)
            Paint<PairLanes512>(spectrum, extent, waves, constant, samples, stride);
        else if (PairLanes256.IsSupported && waves.Side >= 2 * PairLanes256.Count)
            Paint<PairLanes256>(spectrum, extent, waves, constant, samples, stride);
        else
            Paint<PairLanes128>(spectrum, extent, waves, constant, samples, stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Paint<T>(ReadOnlySpan<short> spectrum, int extent, Waves waves, int constant, Span<short> samples, int stride)
        where T : struct, IPairLanes<T>
    {
        const int RowBits = Waves.Bits, SampleBits = Waves.Bits - DroppedBits, Max = YCoCg.MaxSample;
        int side = waves.Side, half = side / 2, pairs = (extent + 1) / 2;
        if (half < T.Count || extent > side || spectrum.Length < side * side || samples.Length < (side - 1) * stride + side)
            throw new ArgumentException("The spectrum or the samples do not fit the square.");
        ReadOnlySpan<int> frequencies = MemoryMarshal.Cast<short, int>(spectrum);
        for (int x = 0; x < half; x += T.Count)
        {
            for (int v = 0; v < extent; v += RowsAtOnce)
            {
                Multiply(
                    1 << (RowBits - 1), in frequencies[v * half], in waves.Across[x], half, pairs,
                    out T a0, out T a1, out T b0, out T b1, out T c0, out T c1, out T d0, out T d1);
                ref int row = ref _rows[v * half + x];
                T.Pair(a0, b0, RowBits, short.MinValue, short.MaxValue).Store(ref row);
                T.Pair(a1, b1, RowBits, short.MinValue, short.MaxValue).Store(ref Unsafe.Add(ref row, half));
                T.Pair(c0, d0, RowBits, short.MinValue, short.MaxValue).Store(ref Unsafe.Add(ref row, 2 * half));
                T.Pair(c1, d1, RowBits, short.MinValue, short.MaxValue).Store(ref Unsafe.Add(ref row, 3 * half));
            }

            for (int y = 0; y < side; y += RowsAtOnce)
            {
                Multiply(
                    constant + (1 << (SampleBits - 1)), in waves.Down[y * half], in _rows[x], half, pairs,
                    out T a0, out T a1, out T b0, out T b1, out T c0, out T c1, out T d0, out T d1);
                ref short row = ref samples[y * stride + 2 * x];
                T.Pair(a0, a1, SampleBits, -Max, Max).Store(ref PairAt(ref row, 0));
                T.Pair(b0, b1, SampleBits, -Max, Max).Store(ref PairAt(ref row, stride));
                T.Pair(c0, c1, SampleBits, -Max, Max).Store(ref PairAt(ref row, 2 * stride));
                T.Pair(d0, d1, SampleBits, -Max, Max).Store(ref PairAt(ref row, 3 * stride));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref int PairAt(ref short row, int offset) => ref Unsafe.As<short, int>(ref Unsafe.Add(ref row, offset));

    /// <summary>Four rows of a product, each as a vector of even columns and one of odd columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply<T>(
        int start, in int left, in int right, nint half, int pairs,
        out T a0, out T a1, out T b0, out T b1, out T c0, out T c1, out T d0, out T d1) where T : struct, IPairLanes<T>
    {
        a0 = a1 = b0 = b1 = c0 = c1 = d0 = d1 = T.Broadcast(start);
        ref int factor = ref Unsafe.AsRef(in left), row = ref Unsafe.AsRef(in right);
        for (; pairs > 0; pairs--, factor = ref Unsafe.Add(ref factor, 1), row = ref Unsafe.Add(ref row, 2 * half))
        {
            T even = T.Load(in row), odd = T.Load(in Unsafe.Add(ref row, half));
            PairLanes.MultiplyAddTwice(even, odd, in factor, ref a0, ref a1);
            PairLanes.MultiplyAddTwice(even, odd, in Unsafe.Add(ref factor, half), ref b0, ref b1);
            PairLanes.MultiplyAddTwice(even, odd, in Unsafe.Add(ref factor, 2 * half), ref c0, ref c1);
            PairLanes.MultiplyAddTwice(even, odd, in Unsafe.Add(ref factor, 3 * half), ref d0, ref d1);
        }
    }
}
