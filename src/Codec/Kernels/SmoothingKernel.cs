using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Kernels;

/// <summary>A row of 4×4 blocks in one plane, and how each is filtered.</summary>
/// <param name="First">Where the first block starts, in the samples and in their corrections alike.</param>
/// <param name="Filters">For each block, where its weights start. Those at 0 are all zero.</param>
/// <param name="Steps">For each column, the step that its differences are clipped by.</param>
/// <param name="Taps">One of each pair of opposite neighbours, as distances in the samples. Their number is even.</param>
internal readonly ref struct BlockRow(int First, ReadOnlySpan<int> Filters, ReadOnlySpan<short> Steps, ReadOnlySpan<int> Taps)
{
    public int First { get; } = First;

    public ReadOnlySpan<int> Filters { get; } = Filters;

    public ReadOnlySpan<short> Steps { get; } = Steps;

    public ReadOnlySpan<int> Taps { get; } = Taps;
}

/// <summary>
/// The filter that restores decoded samples. Differences from neighbours are clipped twice, at about the size of an error and at
/// five times that, so a pair of weights can smooth ripples and leave edges alone. Weights are in 32768ths.
/// </summary>
internal static class SmoothingKernel
{
    /// <summary>The distance between rows.</summary>
    public const int Pitch = 352;

    /// <summary>A row has a multiple of this many blocks.</summary>
    public const int Run = 4;

    private const int Side = TextureKernel.Side;

    /// <summary>The two sums of a pair of opposite neighbours' clipped differences from a sample.</summary>
    public static (int Small, int Large) Differences(ReadOnlySpan<short> samples, int at, int tap, int step)
    {
        int small = step >> 2, large = step + small, a = samples[at + tap] - samples[at], b = samples[at - tap] - samples[at];
        int Clipped(int most) => Math.Clamp(a, -most, most) + Math.Clamp(b, -most, most);
        return (Clipped(small), Clipped(large));
    }

    /// <summary>Adds the filter's output to the corrections.</summary>
    public static void Add(ReadOnlySpan<short> samples, BlockRow row, ReadOnlySpan<short> weights, Span<short> corrections)
    {
        if (SampleLanes256.IsSupported)
            Add<SampleLanes256>(samples, row, weights, corrections);
        else
            Add<SampleLanes128>(samples, row, weights, corrections);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add<T>(ReadOnlySpan<short> samples, BlockRow row, ReadOnlySpan<short> weights, Span<short> corrections)
        where T : struct, ISampleLanes<T>
    {
        int reach = 0, width = Side * row.Filters.Length, end = row.First + (Side - 1) * Pitch + width;
        foreach (int tap in row.Taps)
            reach = Math.Max(reach, Math.Abs(tap));
        if (row.Filters.Length % Run != 0 || row.Taps.Length % 2 != 0 || row.Steps.Length < width || row.First < reach
            || end + reach > samples.Length || end > corrections.Length
            || row.Filters.ContainsAnyExceptInRange(0, weights.Length - 2 * row.Taps.Length))
        {
            throw new ArgumentException("The row does not fit the samples or the weights.");
        }

        for (int x = 0; x < width; x += T.Count)
        {
            ref readonly int filters = ref row.Filters[x / Side];
            int any = 0;
            for (int block = 0; block < T.Count / Side; block++)
                any |= Unsafe.Add(ref Unsafe.AsRef(in filters), block);
            if (any != 0)
            {
                AddBlocks<T>(
                    ref Unsafe.AsRef(in samples[row.First + x]), in filters, T.Load(in row.Steps[x]), row.Taps,
                    ref MemoryMarshal.GetReference(weights), ref corrections[row.First + x]);
            }
        }
    }

    public static void AddPlain(ReadOnlySpan<short> samples, BlockRow row, ReadOnlySpan<short> weights, Span<short> corrections)
    {
        for (int i = 0; i < Side * Side * row.Filters.Length; i++)
        {
            int x = i / Side, at = row.First + i % Side * Pitch + x;
            for (int tap = 0, weight = row.Filters[x / Side]; tap < row.Taps.Length; tap++, weight += 2)
            {
                (int small, int large) = Differences(samples, at, row.Taps[tap], row.Steps[x]);
                corrections[at] = ShortLanes.AddScaled(corrections[at], small, weights[weight]);
                corrections[at] = ShortLanes.AddScaled(corrections[at], large, weights[weight + 1]);
            }
        }
    }

    /// <summary>result = samples + corrections, each clamped to a sample's range. Lengths are multiples of 8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Correct(ReadOnlySpan<short> samples, ReadOnlySpan<short> corrections, Span<short> result)
    {
        SampleLanes128 most = SampleLanes128.Broadcast(YCoCg.MaxSample), least = default(SampleLanes128) - most;
        int length = Math.Min(result.Length, Math.Min(samples.Length, corrections.Length));
        for (int x = 0; x + SampleLanes128.Count <= length; x += SampleLanes128.Count)
        {
            SampleLanes128 correction = SampleLanes128.Clamp(SampleLanes128.Load(in corrections[x]), least, most);
            SampleLanes128.Clamp(SampleLanes128.Load(in samples[x]) + correction, least, most).Store(ref result[x]);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void AddBlocks<T>(
        ref short samples, in int filters, T step, ReadOnlySpan<int> taps, ref short weights, ref short sums)
        where T : struct, ISampleLanes<T>
    {
        T small = step >> 2, large = step + small, belowSmall = default(T) - small, belowLarge = default(T) - large;
        T a = T.Load(in sums), b = T.Load(in sums, Pitch), c = T.Load(in sums, 2 * Pitch), d = T.Load(in sums, 3 * Pitch);
        T four = default;
        for (int i = 0; i < taps.Length; i++)
        {
            // A gather holds the weights of two taps.
            T ofSmall, ofLarge;
            if (i % 2 == 0)
            {
                four = T.Gather(in Unsafe.Add(ref weights, 2 * i), in filters);
                (ofSmall, ofLarge) = (T.Spread(four, 0), T.Spread(four, 1));
            }
            else
            {
                (ofSmall, ofLarge) = (T.Spread(four, 2), T.Spread(four, 3));
            }

            ref short after = ref Unsafe.Add(ref samples, taps[i]), before = ref Unsafe.Subtract(ref samples, taps[i]);
            a = Tap(a, ref samples, ref after, ref before, 0, belowSmall, small, belowLarge, large, ofSmall, ofLarge);
            b = Tap(b, ref samples, ref after, ref before, Pitch, belowSmall, small, belowLarge, large, ofSmall, ofLarge);
            c = Tap(c, ref samples, ref after, ref before, 2 * Pitch, belowSmall, small, belowLarge, large, ofSmall, ofLarge);
            d = Tap(d, ref samples, ref after, ref before, 3 * Pitch, belowSmall, small, belowLarge, large, ofSmall, ofLarge);
        }

        a.Store(ref sums);
        b.Store(ref sums, Pitch);
        c.Store(ref sums, 2 * Pitch);
        d.Store(ref sums, 3 * Pitch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Tap<T>(
        T sum, ref short own, ref short after, ref short before, nint row, T belowSmall, T small, T belowLarge, T large,
        T ofSmall, T ofLarge) where T : struct, ISampleLanes<T>
    {
        T middle = T.Load(in own, row);
        T a = T.Clamp(T.Load(in after, row) - middle, belowLarge, large);
        T b = T.Clamp(T.Load(in before, row) - middle, belowLarge, large);
        sum = T.AddScaled(sum, T.Clamp(a, belowSmall, small) + T.Clamp(b, belowSmall, small), ofSmall);
        return T.AddScaled(sum, a + b, ofLarge);
    }
}
