using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Steps that treat all of a point's coordinates alike.</summary>
internal static class PointKernel
{
    /// <summary>Lengths are multiples of this.</summary>
    public const int Alignment = 8;

    /// <summary>Gives each coordinate a sign, halves it, rounding up, and clamps it to 16 bits.</summary>
    public static void Narrow(ReadOnlySpan<int> point, int sign, Span<short> narrow)
    {
        ReadOnlySpan<Vector128<int>> wide = MemoryMarshal.Cast<int, Vector128<int>>(point);
        Span<Vector128<short>> result = MemoryMarshal.Cast<short, Vector128<short>>(narrow);
        for (int i = 0; i < result.Length; i++)
        {
            Vector128<int> lower = wide[2 * i] * sign + Vector128<int>.One, upper = wide[2 * i + 1] * sign + Vector128<int>.One;
            result[i] = Vector128.NarrowWithSaturation(lower >> InverseDct.DroppedBits, upper >> InverseDct.DroppedBits);
        }
    }
}
