using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Compares 8×8 cells of one plane, each packed as 64 samples, by the sum of their differences.</summary>
internal static class CellKernel
{
    private const int Rows = 8;

    // Samples lose this many bits, so that the differences of a whole cell add up within 16.
    private const int DroppedBits = 5;

    /// <summary>Packs a cell.</summary>
    /// <returns>How far its samples lie from its first, in sum.</returns>
    public static int Gather(ReadOnlySpan<short> samples, int stride, Span<short> cell)
    {
        Vector128<short> first = Vector128.Create((short)(samples[0] >> DroppedBits)), sum = default;
        for (int y = 0; y < Rows; y++)
        {
            Vector128<short> row = Vector128.Create(samples[(y * stride)..]) >> DroppedBits;
            row.CopyTo(cell[(y * Rows)..]);
            sum += Vector128.Abs(row - first);
        }

        return Vector128.Sum(sum);
    }

    /// <summary>The cell that is most like a given one, which is itself only if there is no other.</summary>
    public static int NearestOther(ReadOnlySpan<short> cells, int cell)
    {
        ReadOnlySpan<Vector256<short>> all = MemoryMarshal.Cast<short, Vector256<short>>(cells);
        Vector256<short> a = all[4 * cell], b = all[4 * cell + 1], c = all[4 * cell + 2], d = all[4 * cell + 3];
        int nearest = cell, least = int.MaxValue;
        for (int at = 3; at < all.Length && least > 0; at += 4)
        {
            int sum = Vector256.Sum(
                Vector256.Abs(all[at - 3] - a) + Vector256.Abs(all[at - 2] - b) + Vector256.Abs(all[at - 1] - c) + Vector256.Abs(all[at] - d));
            if (sum < least && at / 4 != cell)
                (nearest, least) = (at / 4, sum);
        }

        return nearest;
    }
}
