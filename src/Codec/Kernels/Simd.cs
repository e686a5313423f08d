using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Wasm;

namespace OmegaK.Codec.Kernels;

/// <summary>
/// Operations that take an instruction or two on every CPU, but of which Mono's compiler makes a dozen, or a call, unless it is
/// asked in WebAssembly's own terms.
/// </summary>
internal static class Simd
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<short> ShiftLeft(Vector128<short> values, int bits) =>
        PackedSimd.IsSupported ? PackedSimd.ShiftLeft(values, bits) : values << bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> ShiftLeft(Vector128<int> values, int bits) =>
        PackedSimd.IsSupported ? PackedSimd.ShiftLeft(values, bits) : values << bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<short> ShiftRight(Vector128<short> values, int bits) =>
        PackedSimd.IsSupported ? PackedSimd.ShiftRightArithmetic(values, bits) : values >> bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> ShiftRight(Vector128<int> values, int bits) =>
        PackedSimd.IsSupported ? PackedSimd.ShiftRightArithmetic(values, bits) : values >> bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<short> AddSaturate(Vector128<short> a, Vector128<short> b) =>
        PackedSimd.IsSupported ? PackedSimd.AddSaturate(a, b) : Vector128.AddSaturate(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<short> NarrowWithSaturation(Vector128<int> lower, Vector128<int> upper) => PackedSimd.IsSupported
        ? PackedSimd.ConvertNarrowingSaturateSigned(lower, upper)
        : Vector128.NarrowWithSaturation(lower, upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> AddSaturate(Vector<short> a, Vector<short> b) =>
        PackedSimd.IsSupported ? PackedSimd.AddSaturate(a.AsVector128(), b.AsVector128()).AsVector() : Vector.AddSaturate(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> NarrowWithSaturation(Vector<int> lower, Vector<int> upper) => PackedSimd.IsSupported
        ? PackedSimd.ConvertNarrowingSaturateSigned(lower.AsVector128(), upper.AsVector128()).AsVector()
        : Vector.NarrowWithSaturation(lower, upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> ShiftRight(Vector<int> values, int bits) =>
        PackedSimd.IsSupported ? PackedSimd.ShiftRightArithmetic(values.AsVector128(), bits).AsVector() : values >> bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> ShiftRightLogical(Vector<int> values, int bits) =>
        PackedSimd.IsSupported ? PackedSimd.ShiftRightLogical(values.AsVector128(), bits).AsVector() : values >>> bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> ToSingle(Vector<int> values) =>
        PackedSimd.IsSupported ? PackedSimd.ConvertToSingle(values.AsVector128()).AsVector() : Vector.ConvertToSingle(values);

    /// <summary>Rounds down values that fit an integer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Floor(Vector<float> values) => PackedSimd.IsSupported
        ? PackedSimd.ConvertToInt32Saturate(PackedSimd.Floor(values.AsVector128())).AsVector()
        : Vector.ConvertToInt32Native(Vector.Floor(values));

    /// <summary>A bit for each lane that is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Signs(Vector<int> values) =>
        Vector<int>.Count == Vector128<int>.Count ? values.AsVector128().ExtractMostSignificantBits()
        : Vector<int>.Count == Vector256<int>.Count ? values.AsVector256().ExtractMostSignificantBits()
        : values.AsVector512().ExtractMostSignificantBits();
}
