using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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
    public void Weigh(int[] cells, int cell, out Vector256<int> low, out Vector256<int> high)
    {
        ref int start = ref MemoryMarshal.GetReference(cells.AsSpan(cell - _behind, _span));
        ref int weights = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_chosen.Array!), _chosen.Offset);
        Vector256<int> first = default, second = default;
        foreach (nint offset in _offsets)
        {
            first += Dots(ref start, offset, ref weights, 0);
            second += Dots(ref start, offset, ref weights, LaneRow.Half);
            weights = ref Unsafe.Add(ref weights, Front.Lanes);
        }

        (low, high) = (first, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Dots(ref int start, nint offset, ref int weights, nuint lane) => ShortLanes.Dots(
        Vector256.LoadUnsafe(ref start, (nuint)offset + lane).AsInt16(), Vector256.LoadUnsafe(ref weights, lane).AsInt16());
}
