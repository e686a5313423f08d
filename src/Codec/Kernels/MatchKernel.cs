using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Weighs the samples around each of a run by how well their 3×3 surroundings match its own, and sums them.</summary>
internal static class MatchKernel
{
    /// <summary>The samples of a row that are taken at once.</summary>
    public const int Run = 32;

    /// <summary>The weight of a sample itself. A perfect match has just under this.</summary>
    public const int One = 256;

    /// <summary>The bits that a gap loses.</summary>
    public const int GapShift = 4;

    /// <summary>For each plane the weighted sums of the differences, and then the sums of the weights.</summary>
    public const int SumsLength = 4 * Run;

    /// <summary>A pull has a weight for each octave of the sum of its samples' weights.</summary>
    public const int Octaves = 8;

    public const int GapsLength = Neighbours * Run;

    /// <summary>All the samples close by come first, and then every other one as far as a radius of six.</summary>
    public const int CloseNeighbours = 20, Neighbours = 72;

    private const int Radius = 6, Pitch = SmoothingKernel.Pitch, Lanes = 16;
    private const int Reach = (Radius + 1) * (Pitch + 1);

    private static readonly int[] Offsets =
    [
        .. from down in Enumerable.Range(-Radius, 2 * Radius + 1)
           from across in Enumerable.Range(-Radius, 2 * Radius + 1)
           let squared = across * across + down * down
           where squared is > 0 and <= Radius * Radius && (squared <= 5 || squared % 2 == 0)
           orderby squared
           select down * Pitch + across,
    ];

    /// <summary>For each neighbour and sample, the sum of the nine differences' sizes.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Compare(ReadOnlySpan<short> samples, int at, Span<short> gaps)
    {
        ref short first = ref MemoryMarshal.GetReference(samples.Slice(at - Reach, 2 * Reach + Run));
        ref short gap = ref MemoryMarshal.GetReference(gaps[..GapsLength]);
        first = ref Unsafe.Add(ref first, Reach - 1);

        // A run has two more columns than samples. All are summed before any is read, as a load across two fresh stores stalls.
        const int Columns = Run + 2;
        Span<short> columns = stackalloc short[Neighbours * Columns];
        ref short column = ref columns[0];
        foreach (int offset in Offsets)
        {
            Column(ref first, offset).StoreUnsafe(ref column);
            Column(ref Unsafe.Add(ref first, Lanes), offset).StoreUnsafe(ref column, Lanes);
            Column(ref Unsafe.Add(ref first, Lanes + 2), offset).StoreUnsafe(ref column, Lanes + 2);
            column = ref Unsafe.Add(ref column, Columns);
        }

        for (int i = 0; i < GapsLength; i += Lanes)
        {
            column = ref columns[i + i / Run * (Columns - Run)];
            Vector256<short> two = ShortLanes.AddSaturate(Vector256.LoadUnsafe(in column), Vector256.LoadUnsafe(in column, 1));
            (ShortLanes.AddSaturate(two, Vector256.LoadUnsafe(in column, 2)) >> GapShift).StoreUnsafe(ref gap, (nuint)i);
        }
    }

    public static void ComparePlain(ReadOnlySpan<short> samples, int at, Span<short> gaps)
    {
        for (int i = 0; i < GapsLength; i++)
        {
            int sum = 0;
            for (int place = 0; place < 9; place++)
            {
                int own = at + i % Run + (place / 3 - 1) * Pitch + place % 3 - 1;
                sum += Math.Abs(samples[own + Offsets[i / Run]] - samples[own]);
            }

            gaps[i] = (short)(Math.Min(sum, short.MaxValue) >> GapShift);
        }
    }

    /// <param name="planeLength">From a sample to the same one in the next of three planes.</param>
    /// <param name="gaps">Those of as many neighbours as are to count.</param>
    /// <param name="limit">The gap at which a neighbour's weight has fallen to zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sum(
        ReadOnlySpan<short> samples, int at, int planeLength, ReadOnlySpan<short> gaps, int limit, Span<int> sums)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(planeLength);
        ref short first = ref MemoryMarshal.GetReference(samples.Slice(at - Reach, 2 * (Reach + planeLength) + Run));
        Vector256<short> most = Vector256.Create((short)limit), factor = Vector256.Create((short)(short.MaxValue / limit));
        for (int x = 0; x < Run; x += Lanes)
        {
            ref short own = ref Unsafe.Add(ref first, Reach + x), gap = ref Unsafe.AsRef(in gaps[x]);
            Sums luma = default, orange = default, purple = default;
            Vector256<short> total = default;
            foreach (int offset in Offsets.AsSpan(0, gaps.Length / Run))
            {
                Vector256<short> near = (most - Vector256.Min(Vector256.LoadUnsafe(in gap), most)) * factor;
                Vector256<short> weight = ShortLanes.Scale(near, near) >> 7;
                Vector256<short> even = weight & Vector256.Create((int)ushort.MaxValue).AsInt16(), odd = weight - even;
                ref short other = ref Unsafe.Add(ref own, offset);
                luma = luma.Plus(Vector256.LoadUnsafe(in other), even, odd);
                orange = orange.Plus(Vector256.LoadUnsafe(in other, (nuint)planeLength), even, odd);
                purple = purple.Plus(Vector256.LoadUnsafe(in other, (nuint)(2 * planeLength)), even, odd);
                total += weight;
                gap = ref Unsafe.Add(ref gap, Run);
            }

            Store(luma, total, Vector256.LoadUnsafe(in own), sums[x..]);
            Store(orange, total, Vector256.LoadUnsafe(in own, (nuint)planeLength), sums[(Run + x)..]);
            Store(purple, total, Vector256.LoadUnsafe(in own, (nuint)(2 * planeLength)), sums[(2 * Run + x)..]);
            (Vector256.WidenLower(total) + Vector256.Create(One)).CopyTo(sums[(3 * Run + x)..]);
            (Vector256.WidenUpper(total) + Vector256.Create(One)).CopyTo(sums[(3 * Run + x + Lanes / 2)..]);
        }
    }

    public static void SumPlain(
        ReadOnlySpan<short> samples, int at, int planeLength, ReadOnlySpan<short> gaps, int limit, Span<int> sums)
    {
        sums[..(3 * Run)].Clear();
        sums[(3 * Run)..SumsLength].Fill(One);
        for (int i = 0; i < gaps.Length; i++)
        {
            int near = Math.Max(limit - gaps[i], 0) * (short.MaxValue / limit), x = i % Run;
            int weight = ShortLanes.AddScaled(0, near, near) >> 7;
            for (int plane = 0, own = at + x; plane < 3; plane++, own += planeLength)
                sums[plane * Run + x] += weight * (samples[own + Offsets[i / Run]] - samples[own]);
            sums[3 * Run + x] += weight;
        }
    }

    /// <summary>Twice the way from a sample of the run to the mean of its matches, and its octave.</summary>
    public static (int Pull, int Octave) PullOf(ReadOnlySpan<int> sums, int plane, int sample) =>
        (2 * sums[plane * Run + sample] / sums[3 * Run + sample], int.Log2(sums[3 * Run + sample] / One));

    /// <summary>Adds each sample's pull, times the weight of its octave in 256ths, with saturation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddPulls(ReadOnlySpan<int> sums, int plane, ReadOnlySpan<int> weights, Span<short> corrections)
    {
        // A total is exact as a float, whose exponent is then its logarithm.
        const int MantissaBits = 23, ExponentOfOne = 127 + 8;
        Vector256<int> table = Vector256.Create(weights);
        for (int x = 0; x < Run; x += Vector256<int>.Count)
        {
            Vector256<int> sum = Vector256.Create(sums[(plane * Run + x)..]), total = Vector256.Create(sums[(3 * Run + x)..]);
            Vector256<int> exponent = Vector256.ConvertToSingle(total).AsInt32() >> MantissaBits;
            Vector256<int> weight = Vector256.Shuffle(table, exponent - Vector256.Create(ExponentOfOne));
            Vector256<int> term = ((sum + sum) / total * weight + Vector256.Create(128)) >> 8;
            Simd.AddSaturate(Vector128.Create<short>(corrections[x..]), Vector128.Narrow(term.GetLower(), term.GetUpper()))
                .CopyTo(corrections[x..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Column(ref short own, nint offset) => ShortLanes.AddSaturate(
        Size(ref own, offset, -Pitch) + Size(ref own, offset, 0), Size(ref own, offset, Pitch));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Size(ref short own, nint offset, nint row) => Vector256.Abs(
        Vector256.LoadUnsafe(in Unsafe.Add(ref own, offset + row)) - Vector256.LoadUnsafe(in Unsafe.Add(ref own, row)));

    /// <summary>Turns weighted sums of samples into those of their differences, in the samples' order.</summary>
    private static void Store(Sums sums, Vector256<short> total, Vector256<short> own, Span<int> result)
    {
        Vector256<short> even = total & Vector256.Create((int)ushort.MaxValue).AsInt16();
        (Vector256<int> evens, Vector256<int> odds) = sums.Plus(-own, even, total - even);
        (Vector256.WidenLower(evens.AsUInt32()) | (Vector256.WidenLower(odds.AsUInt32()) << 32)).AsInt32().CopyTo(result);
        (Vector256.WidenUpper(evens.AsUInt32()) | (Vector256.WidenUpper(odds.AsUInt32()) << 32)).AsInt32()
            .CopyTo(result[(Lanes / 2)..]);
    }

    /// <summary>Sixteen sums of 32 bits.</summary>
    private readonly record struct Sums(Vector256<int> Even, Vector256<int> Odd)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Sums Plus(Vector256<short> samples, Vector256<short> even, Vector256<short> odd) =>
            new(Even + ShortLanes.Dots(samples, even), Odd + ShortLanes.Dots(samples, odd));
    }
}
