using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace OmegaK.Codec.Kernels;

/// <summary>The lossless coder's dot product: four rows of sixteen cells with their weights, modulo 2^32.</summary>
internal static class WindowKernel
{
    public const int Rows = 4;
    public const int Lanes = 16;

    /// <summary>
    /// The first row starts at <paramref name="own"/>, and the others at <paramref name="above"/> and upwards.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Dot(ReadOnlySpan<short> cells, int own, int above, ushort stride, ReadOnlySpan<short> weights)
    {
        if (!Vector128.IsHardwareAccelerated)
            return DotPlain(cells, own, above, stride, weights);
        ref short first = ref MemoryMarshal.GetReference(cells.Slice(own, Lanes));
        ref short top = ref MemoryMarshal.GetReference(cells.Slice(above - 2 * stride, 2 * stride + Lanes));
        ref short weight = ref MemoryMarshal.GetReference(weights[..(Rows * Lanes)]);
        nuint step = stride;
        if (Avx2.IsSupported)
        {
            return Vector256.Sum(Wide(ref top, 0, ref weight, 3 * Lanes) + Wide(ref top, step, ref weight, 2 * Lanes)
                + Wide(ref top, 2 * step, ref weight, Lanes) + Wide(ref first, 0, ref weight, 0));
        }

        return Vector128.Sum(Narrow(ref top, 0, ref weight, 3 * Lanes) + Narrow(ref top, step, ref weight, 2 * Lanes)
            + Narrow(ref top, 2 * step, ref weight, Lanes) + Narrow(ref first, 0, ref weight, 0));
    }

    public static int DotPlain(ReadOnlySpan<short> cells, int own, int above, ushort stride, ReadOnlySpan<short> weights)
    {
        int sum = 0;
        for (int row = 0; row < Rows; row++)
        {
            int start = row == 0 ? own : above - (row - 1) * stride;
            for (int lane = 0; lane < Lanes; lane++)
                sum += cells[start + lane] * weights[row * Lanes + lane];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Wide(ref short cells, nuint cell, ref short weights, nuint weight) =>
        Avx2.MultiplyAddAdjacent(Vector256.LoadUnsafe(ref cells, cell), Vector256.LoadUnsafe(ref weights, weight));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Narrow(ref short cells, nuint cell, ref short weights, nuint weight) =>
        Products(Vector128.LoadUnsafe(ref cells, cell), Vector128.LoadUnsafe(ref weights, weight))
        + Products(Vector128.LoadUnsafe(ref cells, cell + Lanes / 2), Vector128.LoadUnsafe(ref weights, weight + Lanes / 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Products(Vector128<short> a, Vector128<short> b) => Sse2.IsSupported
        ? Sse2.MultiplyAddAdjacent(a, b)
        : Vector128.WidenLower(a) * Vector128.WidenLower(b) + Vector128.WidenUpper(a) * Vector128.WidenUpper(b);
}
