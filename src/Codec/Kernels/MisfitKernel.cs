using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Compares what comes before two places of a grid: eight cells in their own row, and in each of six above.</summary>
internal static class MisfitKernel
{
    private const int RowsAbove = 6, Lanes = 8, Left = 4;

    /// <summary>The sum of the weights of the cells that differ. Nearer cells weigh more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(ushort[] grid, int place, int earlier, int stride)
    {
        if (stride < Lanes || earlier > place || place > grid.Length || earlier < (long)RowsAbove * stride + Left)
            Refuse();
        ref ushort one = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(grid), place);
        ref ushort other = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(grid), earlier);
        Vector128<ushort> sum = Row(ref one, ref other, Lanes, Vector128.Create((ushort)0, 0, 0, 1, 1, 2, 4, 10));
        nint back = Left;
        sum += Row(ref one, ref other, back += stride, Vector128.Create((ushort)1, 1, 3, 6, 10, 6, 3, 1));
        sum += Row(ref one, ref other, back += stride, Vector128.Create((ushort)0, 1, 2, 3, 4, 3, 2, 1));
        sum += Row(ref one, ref other, back += stride, Vector128.Create((ushort)0, 1, 1, 2, 2, 2, 1, 1));
        sum += Row(ref one, ref other, back += stride, Vector128.Create((ushort)0, 1, 1, 1, 1, 1, 1, 1));
        sum += Row(ref one, ref other, back += stride, Vector128.Create((ushort)0, 0, 1, 1, 1, 1, 1, 0));
        sum += Row(ref one, ref other, back + stride, Vector128.Create((ushort)0, 0, 1, 1, 1, 1, 1, 0));
        return Vector128.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> Row(ref ushort one, ref ushort other, nint back, Vector128<ushort> weights) =>
        Vector128.AndNot(weights, Vector128.Equals(
            Vector128.LoadUnsafe(ref Unsafe.Subtract(ref one, back)),
            Vector128.LoadUnsafe(ref Unsafe.Subtract(ref other, back))));

    private static void Refuse() => throw new ArgumentException("The cells are not within the grid.");
}
