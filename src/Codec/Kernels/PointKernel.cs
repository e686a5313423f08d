using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Steps that treat all of a point's coordinates alike.</summary>
internal static class PointKernel
{
    /// <summary>Lengths are multiples of this.</summary>
    public const int Alignment = 8;

    /// <summary>
    /// Gives each coordinate a sign, halves it, rounding up, clamps it to 16 bits, and places it in a spectrum of zeros.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter(ReadOnlySpan<int> point, int sign, ReadOnlySpan<short> places, Span<short> spectrum)
    {
        ReadOnlySpan<Vector128<int>> wide = MemoryMarshal.Cast<int, Vector128<int>>(point);
        Span<short> narrow = stackalloc short[Alignment];
        for (int i = 1; i < wide.Length; i += 2)
        {
            if ((wide[i - 1] | wide[i]) == Vector128<int>.Zero)
                continue;
            Vector128<int> lower = wide[i - 1] * sign + Vector128<int>.One, upper = wide[i] * sign + Vector128<int>.One;
            (lower, upper) = (Simd.ShiftRight(lower, InverseDct.DroppedBits), Simd.ShiftRight(upper, InverseDct.DroppedBits));
            Simd.NarrowWithSaturation(lower, upper).CopyTo(narrow);
            ReadOnlySpan<short> to = places.Slice(4 * i - 4, Alignment);
            (spectrum[to[0]], spectrum[to[1]], spectrum[to[2]], spectrum[to[3]]) = (narrow[0], narrow[1], narrow[2], narrow[3]);
            (spectrum[to[4]], spectrum[to[5]], spectrum[to[6]], spectrum[to[7]]) = (narrow[4], narrow[5], narrow[6], narrow[7]);
        }
    }
}
