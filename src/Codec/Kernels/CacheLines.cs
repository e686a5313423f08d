using System.Runtime.InteropServices;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Kernels;

/// <summary>Memory in which rows of 64 bytes do not straddle cache lines, as they do in an ordinary array.</summary>
internal static class CacheLines
{
    private const int Bytes = 64;

    public static unsafe ArraySegment<T> Allocate<T>(int length) where T : unmanaged
    {
        T[] array = GC.AllocateArray<T>(length + Bytes / sizeof(T), pinned: true);
        int spare = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & (Bytes - 1));
        return new(array, spare / sizeof(T), length);
    }

    public static ArraySegment<T> Borrow<T>(Loan? loan, int length) where T : unmanaged => Loan.Zeros(loan, length, Allocate<T>);

    public static ArraySegment<T> Copy<T>(ReadOnlySpan<T> values, Loan? loan = null) where T : unmanaged
    {
        ArraySegment<T> copy = Borrow<T>(loan, values.Length);
        values.CopyTo(copy);
        return copy;
    }
}
