using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.Wasm;
using System.Runtime.Intrinsics.X86;

namespace OmegaK.Codec.Kernels;

/// <summary>Sixteen 16-bit values at a time, as one vector where the CPU has AVX2 and as two halves elsewhere.</summary>
internal static class ShortLanes
{
    /// <summary>(a × b + 2^14) >> 15. CPUs differ when both are −32,768, so one of them must never be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<short> Scale(Vector256<short> a, Vector256<short> b) => Avx2.IsSupported
        ? Avx2.MultiplyHighRoundScale(a, b)
        : Vector256.Create(Scale(a.GetLower(), b.GetLower()), Scale(a.GetUpper(), b.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<short> AddSaturate(Vector256<short> a, Vector256<short> b) => Avx2.IsSupported
        ? Avx2.AddSaturate(a, b)
        : Vector256.Create(Simd.AddSaturate(a.GetLower(), b.GetLower()), Simd.AddSaturate(a.GetUpper(), b.GetUpper()));

    /// <summary>The dot product of each pair of <paramref name="a"/> with the same pair of <paramref name="b"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Dots(Vector256<short> a, Vector256<short> b) => Avx2.IsSupported
        ? Avx2.MultiplyAddAdjacent(a, b)
        : Vector256.Create(Dots(a.GetLower(), b.GetLower()), Dots(a.GetUpper(), b.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector256<short>> Of(Span<short> values) => MemoryMarshal.Cast<short, Vector256<short>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector256<short>> Of(ReadOnlySpan<short> values) =>
        MemoryMarshal.Cast<short, Vector256<short>>(values);

    /// <summary>One lane of a scaled value that is added with saturation.</summary>
    public static short AddScaled(int sum, int a, int b) =>
        (short)Math.Clamp(sum + ((a * b + (1 << 14)) >> 15), short.MinValue, short.MaxValue);

    /// <inheritdoc cref="Scale(Vector256{short}, Vector256{short})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<short> Scale(Vector128<short> a, Vector128<short> b)
    {
        if (Ssse3.IsSupported)
            return Ssse3.MultiplyHighRoundScale(a, b);
        if (AdvSimd.IsSupported)
            return AdvSimd.MultiplyRoundedDoublingSaturateHigh(a, b);
        if (PackedSimd.IsSupported)
            return PackedSimd.MultiplyRoundedSaturateQ15(a, b);
        Vector128<int> half = Vector128.Create(1 << 14);
        return Vector128.Narrow(
            (Vector128.WidenLower(a) * Vector128.WidenLower(b) + half) >> 15,
            (Vector128.WidenUpper(a) * Vector128.WidenUpper(b) + half) >> 15);
    }

    /// <summary>The dot product of each lane, as a pair of 16-bit values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Dots(Vector<int> a, Vector<int> b) =>
        Vector<int>.Count == Vector128<int>.Count ? Dots(a.AsVector128().AsInt16(), b.AsVector128().AsInt16()).AsVector()
        : Vector<int>.Count == Vector256<int>.Count ? Dots(a.AsVector256().AsInt16(), b.AsVector256().AsInt16()).AsVector()
        : (a << 16 >> 16) * (b << 16 >> 16) + (a >> 16) * (b >> 16);

    /// <inheritdoc cref="Dots(Vector256{short}, Vector256{short})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Dots(Vector128<short> a, Vector128<short> b) => PackedSimd.IsSupported
        ? PackedSimd.Dot(a, b)
        : Unsafe.BitCast<PairLanes128, Vector128<int>>(PairLanes128.MultiplyAdd(default, new(a.AsInt32()), new(b.AsInt32())));
}
