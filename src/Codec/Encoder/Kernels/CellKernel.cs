using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Encoder.Kernels;

/// <summary>Compares cells, each packed as 32 samples of 8 bits, by the sum of their differences.</summary>
internal static class CellKernel
{
    public const int Length = 32;

    /// <summary>How far a cell's samples lie from its first, in sum.</summary>
    public static int Activity(ReadOnlySpan<short> cell)
    {
        Vector256<short> first = Vector256.Create(cell[0]), upper = Vector256.Create(cell), lower = Vector256.Create(cell[16..]);
        return Vector256.Sum(Vector256.Abs(upper - first) + Vector256.Abs(lower - first));
    }

    /// <summary>The cell that is most like a given one, which is itself only if there is no other.</summary>
    public static int NearestOther(ReadOnlySpan<short> cells, int cell)
    {
        ReadOnlySpan<Vector256<short>> all = MemoryMarshal.Cast<short, Vector256<short>>(cells);
        Vector256<short> first = all[2 * cell], second = all[2 * cell + 1];
        int nearest = cell, least = int.MaxValue;
        for (int at = 1; at < all.Length && least > 0; at += 2)
        {
            int sum = Vector256.Sum(Vector256.Abs(all[at - 1] - first) + Vector256.Abs(all[at] - second));
            if (sum < least && at / 2 != cell)
                (nearest, least) = (at / 2, sum);
        }

        return nearest;
    }
}
