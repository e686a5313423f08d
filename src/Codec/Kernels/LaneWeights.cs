using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Kernels;

/// <summary>A weighted sum of cells of a <see cref="SkewedCanvas"/>, for which each lane has a set of weights.</summary>
internal sealed class LaneWeights
{
    private readonly nint[] _offsets;
    private readonly int[][] _sets;
    private readonly ArraySegment<int> _chosen;
    private readonly int _behind, _span;

    /// <param name="offsets">Where the cells are.</param>
    /// <param name="sets">For each set, a pair of weights for each cell. Every lane starts with the last set.</param>
    public LaneWeights(int[] offsets, int[][] sets)
    {
        _behind = -offsets.Append(0).Min();
        _span = _behind + offsets.Append(0).Max() + Front.Lanes;
        _offsets = Array.ConvertAll(offsets, offset => (nint)(_behind + offset));
        (_sets, _chosen) = (sets, CacheLines.Allocate<int>(offsets.Length * Front.Lanes));
        for (int lane = 0; lane < Front.Lanes; lane++)
            Choose(lane, sets.Length - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(int lane, int set)
    {
        ref int to = ref MemoryMarshal.GetReference(_chosen.AsSpan());
        nuint place = (uint)lane % Front.Lanes;
        foreach (int pair in _sets[set].AsSpan(0, _offsets.Length))
        {
            Unsafe.Add(ref to, place) = pair;
            place += Front.Lanes;
        }
    }

    /// <summary>Each lane's sum, modulo 2^32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Weigh(int[] cells, int cell, ref LaneRow sums)
    {
        ref int start = ref MemoryMarshal.GetReference(cells.AsSpan(cell - _behind, _span));
        ref int weights = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_chosen.Array!), _chosen.Offset);
        Vector<int> a = default, b = default, c = default, d = default;
        foreach (nint offset in _offsets)
        {
            ref int row = ref Unsafe.Add(ref start, offset);
            a += Dots(ref row, ref weights, 0);
            if (LaneRow.Parts > 1)
                b += Dots(ref row, ref weights, 1);
            if (LaneRow.Parts > 2)
            {
                c += Dots(ref row, ref weights, 2);
                d += Dots(ref row, ref weights, 3);
            }

            weights = ref Unsafe.Add(ref weights, Front.Lanes);
        }

        sums[0] = a;
        if (LaneRow.Parts > 1)
            sums[1] = b;
        if (LaneRow.Parts > 2)
            (sums[2], sums[3]) = (c, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Dots(ref int row, ref int weights, nuint part)
    {
        nuint lane = part * (nuint)Vector<int>.Count;
        return ShortLanes.Dots(Vector.LoadUnsafe(ref row, lane), Vector.LoadUnsafe(ref weights, lane));
    }
}
