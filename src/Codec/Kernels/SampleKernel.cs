using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Copies samples between bytes and sixteen bits.</summary>
internal static class SampleKernel
{
    public static void Convert<TFrom, TTo>(ReadOnlySpan<TFrom> from, Span<TTo> to)
        where TFrom : unmanaged, IBinaryInteger<TFrom> where TTo : unmanaged, IBinaryInteger<TTo>
    {
        ReadOnlySpan<Vector256<ushort>> source = MemoryMarshal.Cast<TFrom, Vector256<ushort>>(from);
        Span<Vector256<ushort>> target = MemoryMarshal.Cast<TTo, Vector256<ushort>>(to);
        int runs = from.Length / Vector256<byte>.Count;
        for (int i = 0; i < runs; i++)
        {
            if (typeof(TFrom) == typeof(byte))
                (target[2 * i], target[2 * i + 1]) = Vector256.Widen(source[i].AsByte());
            else if (typeof(TTo) == typeof(byte))
                target[i] = Vector256.Narrow(source[2 * i], source[2 * i + 1]).AsUInt16();
            else
                (target[2 * i], target[2 * i + 1]) = (source[2 * i], source[2 * i + 1]);
        }

        for (int i = runs * Vector256<byte>.Count; i < from.Length; i++)
            to[i] = TTo.CreateTruncating(from[i]);
    }
}
