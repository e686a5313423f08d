using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Kernels;

/// <summary>One term of a tile's own filter.</summary>
/// <param name="Middle">From the sample that is restored to the same one in the plane that the term reads.</param>
/// <param name="Gap">From there to each of two opposite neighbours.</param>
/// <param name="Weight">In 32768ths.</param>
internal readonly record struct TileTap(int Middle, int Gap, short Weight);

/// <summary>Adds to a row of samples its corrections, and a linear filter of the curvature of all three planes.</summary>
internal static class TapKernel
{
    /// <summary>A row's length is a multiple of this.</summary>
    public const int Alignment = 32;

    /// <param name="first">Where the row starts, in the samples and in their corrections alike.</param>
    /// <param name="extra">The corrections' strength less one, in 32768ths.</param>
    public static void Restore(
        ReadOnlySpan<short> samples, ReadOnlySpan<short> corrections, int first, short extra, ReadOnlySpan<TileTap> taps,
        Span<short> row)
    {
        if (SampleLanes256.IsSupported)
            Restore<SampleLanes256>(samples, corrections, first, extra, taps, row);
        else
            Restore<SampleLanes128>(samples, corrections, first, extra, taps, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Restore<T>(
        ReadOnlySpan<short> samples, ReadOnlySpan<short> corrections, int first, short extra, ReadOnlySpan<TileTap> taps,
        Span<short> row) where T : struct, ISampleLanes<T>
    {
        int least = first, most = first;
        foreach (TileTap tap in taps)
            (least, most) = (Math.Min(least, first + tap.Middle - tap.Gap), Math.Max(most, first + tap.Middle + tap.Gap));
        if (least < 0 || most + row.Length > samples.Length || first + row.Length > corrections.Length
            || row.Length % Alignment != 0)
        {
            throw new ArgumentException("The row leaves the samples.");
        }

        T high = T.Broadcast(YCoCg.MaxSample), low = default(T) - high, strength = T.Broadcast(extra);
        ref short own = ref Unsafe.Add(ref MemoryMarshal.GetReference(samples), first);
        for (int x = 0; x < row.Length; x += 2 * T.Count, own = ref Unsafe.Add(ref own, 2 * T.Count))
        {
            T left = T.Clamp(T.Load(in corrections[first + x]), low, high);
            T right = T.Clamp(T.Load(in corrections[first + x], T.Count), low, high);
            left = T.AddScaled(T.Load(in own) + left, left, strength);
            right = T.AddScaled(T.Load(in own, T.Count) + right, right, strength);
            foreach (ref readonly TileTap tap in taps)
            {
                ref short middle = ref Unsafe.Add(ref own, tap.Middle);
                T weight = T.Broadcast(tap.Weight);
                left = T.AddScaled(left, Curvature<T>(ref middle, tap.Gap), weight);
                right = T.AddScaled(right, Curvature<T>(ref Unsafe.Add(ref middle, T.Count), tap.Gap), weight);
            }

            T.Clamp(left, low, high).Store(ref row[x]);
            T.Clamp(right, low, high).Store(ref row[x], T.Count);
        }
    }

    public static short RestorePlain(
        ReadOnlySpan<short> samples, ReadOnlySpan<short> corrections, int at, short extra, ReadOnlySpan<TileTap> taps)
    {
        const short Most = YCoCg.MaxSample;
        short correction = Math.Clamp(corrections[at], (short)-Most, Most);
        short sum = ShortLanes.AddScaled(samples[at] + correction, correction, extra);
        foreach ((int middle, int gap, short weight) in taps)
        {
            int curvature = samples[at + middle - gap] + samples[at + middle + gap] - 2 * samples[at + middle];
            sum = ShortLanes.AddScaled(sum, curvature, weight);
        }

        return Math.Clamp(sum, (short)-Most, Most);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Curvature<T>(ref short middle, nint gap) where T : struct, ISampleLanes<T>
    {
        T own = T.Load(in middle);
        return T.Load(in middle, gap) + T.Load(in middle, -gap) - own - own;
    }
}
