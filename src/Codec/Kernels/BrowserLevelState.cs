using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Wasm;

namespace OmegaK.Codec.Kernels;

/// <summary><see cref="LevelState"/> in WebAssembly's own vectors: there, a Vector256 is mostly copying.</summary>
internal struct BrowserLevelState
{
    private Vector128<int> _a, _b, _c, _d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref BrowserLevelState Of(in LevelState state) =>
        ref Unsafe.As<LevelState, BrowserLevelState>(ref Unsafe.AsRef(in state));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Reading(in StateBytes weights)
    {
        const int Shift = LevelState.ReadingShift;
        Vector128<ushort> lower = Lower(weights), upper = Upper(weights);
        Vector128<int> sums = Simd.ShiftRight(_a, Shift) * Lower(lower) + Simd.ShiftRight(_b, Shift) * Upper(lower)
            + Simd.ShiftRight(_c, Shift) * Lower(upper) + Simd.ShiftRight(_d, Shift) * Upper(upper);
        return PackedSimd.ExtractScalar(sums, 0) + PackedSimd.ExtractScalar(sums, 1)
            + PackedSimd.ExtractScalar(sums, 2) + PackedSimd.ExtractScalar(sums, 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(in AxisModel axis, int halfSteps)
    {
        Vector128<int> half = Vector128.Create(1 << (AxisModel.RateBits - 1));
        Vector128<ushort> lower = Lower(axis.Decays), upper = Upper(axis.Decays);
        _a -= Simd.ShiftRight(_a * Lower(lower) + half, AxisModel.RateBits);
        _b -= Simd.ShiftRight(_b * Upper(lower) + half, AxisModel.RateBits);
        _c -= Simd.ShiftRight(_c * Lower(upper) + half, AxisModel.RateBits);
        _d -= Simd.ShiftRight(_d * Upper(upper) + half, AxisModel.RateBits);
        if (halfSteps == 0)
            return;
        Vector128<int> size = Vector128.Create(Math.Min(halfSteps, LevelState.MaxHalfSteps) << LevelState.GainShift);
        Vector128<int> max = Vector128.Create(LevelState.Max);
        (lower, upper) = (Lower(axis.Gains), Upper(axis.Gains));
        _a = PackedSimd.Min(_a + Lower(lower) * size, max);
        _b = PackedSimd.Min(_b + Upper(lower) * size, max);
        _c = PackedSimd.Min(_c + Lower(upper) * size, max);
        _d = PackedSimd.Min(_d + Upper(upper) * size, max);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> Lower(in StateBytes bytes) =>
        PackedSimd.ZeroExtendWideningLower(Unsafe.As<StateBytes, Vector128<byte>>(ref Unsafe.AsRef(in bytes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> Upper(in StateBytes bytes) =>
        PackedSimd.ZeroExtendWideningUpper(Unsafe.As<StateBytes, Vector128<byte>>(ref Unsafe.AsRef(in bytes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Lower(Vector128<ushort> values) => PackedSimd.ZeroExtendWideningLower(values).AsInt32();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Upper(Vector128<ushort> values) => PackedSimd.ZeroExtendWideningUpper(values).AsInt32();
}
