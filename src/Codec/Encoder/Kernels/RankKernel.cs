using System.Numerics;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Encoder.Kernels;

/// <summary>Picks the best few of many without a branch, which a sort would guess wrong half of the time.</summary>
internal static class RankKernel
{
    /// <summary>The largest key under a limit. The keys fill whole vectors.</summary>
    public static int LargestUnder(ReadOnlySpan<int> keys, int limit)
    {
        Vector<int> none = new(int.MinValue), best = none;
        foreach (Vector<int> lanes in MemoryMarshal.Cast<int, Vector<int>>(keys))
            best = Vector.Max(best, Vector.ConditionalSelect(Vector.LessThan(lanes, new(limit)), lanes, none));
        int largest = int.MinValue;
        for (int lane = 0; lane < Vector<int>.Count; lane++)
            largest = (int)(largest + ((best[lane] - (long)largest) & ((largest - (long)best[lane]) >> 63)));
        return largest;
    }
}
