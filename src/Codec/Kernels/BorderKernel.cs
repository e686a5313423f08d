using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Steps on a border's values, which are too few for vectors wider than 128 bits.</summary>
internal static class BorderKernel
{
    private const int Lanes = 8;

    /// <summary>Each value is the mean of a run of 2^runBits samples, over two lines. The first run ends at position 0.</summary>
    /// <param name="plane">The samples.</param>
    /// <param name="far">Where position 0 of one line lies.</param>
    /// <param name="near">The same for the other line, which may be the same one.</param>
    /// <param name="walk">The way along the lines.</param>
    public static void ReadLine(ReadOnlySpan<short> plane, int far, int near, Walk walk, int runBits, Span<short> line)
    {
        int run = 1 << runBits, first = Math.Max(walk.First, -run), last = walk.Last;
        if (far > near || first > 0 || last < 0 || far + first * walk.Along < 0 || near + last * walk.Along >= plane.Length)
            throw new ArgumentException("The line leaves the plane.");
        ref short start = ref Unsafe.Add(ref MemoryMarshal.GetReference(plane), far);
        nint gap = near - far, along = walk.Along;
        int i = 0, position = -run;
        if (first == 0)
            (line[i++], position) = (Mean(ref start, gap), 0);
        Span<short> whole = line.Slice(i, Math.Min(line.Length - i, (last + 1 - position) >> runBits));
        Means(ref Unsafe.Add(ref start, position * along), gap, along, runBits, whole);
        (i, position) = (i + whole.Length, position + (whole.Length << runBits));
        if (i == line.Length)
            return;

        // Beyond the last decoded sample, that sample repeats.
        ref short end = ref Unsafe.Add(ref start, last * along);
        int partial = run + (position + run - 1 - last) * (end + Unsafe.Add(ref end, gap));
        for (; position <= last; position++)
            partial += Unsafe.Add(ref start, position * along) + Unsafe.Add(ref start, position * along + gap);
        line[i] = (short)(partial >> (runBits + 1));
        line[(i + 1)..].Fill(Mean(ref end, gap));
    }

    /// <summary>The sum of the sizes of the differences between the first nine values.</summary>
    public static int Variation(ReadOnlySpan<short> values) =>
        Sum(Vector128.Abs(Vector128.Create(values[1..]) - Vector128.Create(values)));

    /// <summary>result = sign × (values − means), for any length from 8 up.</summary>
    public static void Centre(ReadOnlySpan<short> values, ReadOnlySpan<short> means, int sign, Span<short> result)
    {
        for (int next = 0; next < values.Length; next += Lanes)
        {
            int at = Math.Min(next, values.Length - Lanes);
            ((Vector128.Create(values[at..]) - Vector128.Create(means[at..])) * (short)sign).CopyTo(result[at..]);
        }
    }

    /// <summary>The length must be a multiple of 8.</summary>
    public static int SumOfSizes(ReadOnlySpan<short> values)
    {
        Vector128<int> sums = default;
        foreach (Vector128<short> lanes in MemoryMarshal.Cast<short, Vector128<short>>(values))
            sums += Vector128.WidenLower(Vector128.Abs(lanes)) + Vector128.WidenUpper(Vector128.Abs(lanes));
        return Vector128.Sum(sums);
    }

    /// <summary>Multiplies by a factor in 65536ths, and rounds. The length must be a multiple of 8.</summary>
    public static void Scale(ReadOnlySpan<short> values, int factor, Span<short> result)
    {
        ReadOnlySpan<Vector128<short>> source = MemoryMarshal.Cast<short, Vector128<short>>(values);
        Span<Vector128<short>> target = MemoryMarshal.Cast<short, Vector128<short>>(result);
        Vector128<int> half = Vector128.Create(1 << 15);
        for (int i = 0; i < source.Length; i++)
        {
            Vector128<int> lower = Vector128.WidenLower(source[i]) * factor, upper = Vector128.WidenUpper(source[i]) * factor;
            target[i] = Simd.NarrowWithSaturation(Simd.ShiftRight(lower + half, 16), Simd.ShiftRight(upper + half, 16));
        }
    }

    private static int Sum(Vector128<short> lanes) => Vector128.Sum(Vector128.WidenLower(lanes) + Vector128.WidenUpper(lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static short Mean(ref short sample, nint gap) => (short)((Both(ref sample, 0, gap) + 1) >> 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Both(ref short sample, nint at, nint gap) => Unsafe.Add(ref sample, at) + Unsafe.Add(ref sample, at + gap);

    /// <summary>The means of whole runs. Short runs have loops of their own, as an inner loop would outweigh them.</summary>
    private static void Means(ref short sample, nint gap, nint along, int runBits, Span<short> means)
    {
        nint at = 0, run = along << runBits;
        if (runBits == 0)
        {
            for (int i = 0; i < means.Length; i++, at += run)
                means[i] = (short)((Both(ref sample, at, gap) + 1) >> 1);
        }
        else if (runBits == 1)
        {
            for (int i = 0; i < means.Length; i++, at += run)
                means[i] = (short)((Both(ref sample, at, gap) + Both(ref sample, at + along, gap) + 2) >> 2);
        }
        else
        {
            for (int i = 0; i < means.Length; i++)
            {
                int sum = 1 << runBits;
                for (nint end = at + run; at < end; at += 4 * along)
                {
                    ref short four = ref Unsafe.Add(ref sample, at);
                    sum += Both(ref four, 0, gap) + Both(ref four, along, gap)
                        + Both(ref four, 2 * along, gap) + Both(ref four, 3 * along, gap);
                }

                means[i] = (short)(sum >> (runBits + 1));
            }
        }
    }
}

/// <summary>A way along one side of a square: the index's step, and the first and last positions that are decoded.</summary>
internal readonly record struct Walk(int Along, int First, int Last);
