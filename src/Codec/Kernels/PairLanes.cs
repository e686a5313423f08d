using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.Wasm;
using System.Runtime.Intrinsics.X86;

namespace OmegaK.Codec.Kernels;

/// <summary>A vector whose lanes each hold one 32-bit sum or a pair of 16-bit values. One loop serves every width.</summary>
internal interface IPairLanes<TSelf> where TSelf : struct, IPairLanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf Broadcast(int lane);

    static abstract TSelf Load(in int source);

    /// <summary>Loads pairs of bytes as pairs of 16-bit values.</summary>
    static abstract TSelf Widen(in sbyte source);

    /// <summary>Adds to each sum the dot product of a pair of <paramref name="a"/> with a pair of <paramref name="b"/>.</summary>
    static abstract TSelf MultiplyAdd(TSelf sums, TSelf a, TSelf b);

    /// <summary>Shifts two vectors of sums down, clamps them, and makes each lane a pair of the two.</summary>
    static abstract TSelf Pair(TSelf first, TSelf second, int shift, int min, int max);

    void Store(ref int destination);
}

/// <summary>What the loops over <see cref="IPairLanes{TSelf}"/> share.</summary>
internal static class PairLanes
{
    /// <summary>Two values as one lane.</summary>
    public static int Pack(int first, int second) => (first & 0xFFFF) | (second << 16);

    /// <summary>Multiplies two vectors by one pair, and adds each to its own sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyAddTwice<T>(T first, T second, in int pair, ref T firstSums, ref T secondSums)
        where T : struct, IPairLanes<T>
    {
        T factor = T.Broadcast(pair);
        firstSums = T.MultiplyAdd(firstSums, first, factor);
        secondSums = T.MultiplyAdd(secondSums, second, factor);
    }
}

/// <summary>128 bits: SSE2, ARM, WebAssembly, or no vector unit at all.</summary>
internal readonly struct PairLanes128(Vector128<int> lanes) : IPairLanes<PairLanes128>
{
    private readonly Vector128<int> _lanes = lanes;

    public static int Count => 4;

    public static PairLanes128 Broadcast(int lane) => new(Vector128.Create(lane));

    public static PairLanes128 Load(in int source) => new(Vector128.LoadUnsafe(in source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairLanes128 Widen(in sbyte source)
    {
        long bytes = Unsafe.ReadUnaligned<long>(ref Unsafe.As<sbyte, byte>(ref Unsafe.AsRef(in source)));
        return new(Vector128.WidenLower(Vector128.CreateScalarUnsafe(bytes).AsSByte()).AsInt32());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairLanes128 MultiplyAdd(PairLanes128 sums, PairLanes128 a, PairLanes128 b)
    {
        Vector128<short> x = a._lanes.AsInt16(), y = b._lanes.AsInt16();
        if (Sse2.IsSupported)
            return new(sums._lanes + Sse2.MultiplyAddAdjacent(x, y));
        if (PackedSimd.IsSupported)
            return new(sums._lanes + PackedSimd.Dot(x, y));
        if (AdvSimd.Arm64.IsSupported)
        {
            Vector128<int> lower = AdvSimd.MultiplyWideningLower(x.GetLower(), y.GetLower());
            return new(sums._lanes + AdvSimd.Arm64.AddPairwise(lower, AdvSimd.MultiplyWideningUpper(x, y)));
        }

        return new(sums._lanes + (a._lanes << 16 >> 16) * (b._lanes << 16 >> 16) + (a._lanes >> 16) * (b._lanes >> 16));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairLanes128 Pair(PairLanes128 first, PairLanes128 second, int shift, int min, int max)
    {
        Vector128<int> low = Vector128.Create(min), high = Vector128.Create(max);
        return new((Vector128.Clamp(Simd.ShiftRight(first._lanes, shift), low, high) & Vector128.Create(0xFFFF))
            | Simd.ShiftLeft(Vector128.Clamp(Simd.ShiftRight(second._lanes, shift), low, high), 16));
    }

    public void Store(ref int destination) => _lanes.StoreUnsafe(ref destination);
}

/// <summary>256 bits: AVX2.</summary>
internal readonly struct PairLanes256(Vector256<int> lanes) : IPairLanes<PairLanes256>
{
    private readonly Vector256<int> _lanes = lanes;

    public static bool IsSupported => Avx2.IsSupported;

    public static int Count => 8;

    public static PairLanes256 Broadcast(int lane) => new(Vector256.Create(lane));

    public static PairLanes256 Load(in int source) => new(Vector256.LoadUnsafe(in source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairLanes256 Widen(in sbyte source) =>
        new(Avx2.ConvertToVector256Int16(Vector128.LoadUnsafe(in source)).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairLanes256 MultiplyAdd(PairLanes256 sums, PairLanes256 a, PairLanes256 b) =>
        new(sums._lanes + Avx2.MultiplyAddAdjacent(a._lanes.AsInt16(), b._lanes.AsInt16()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairLanes256 Pair(PairLanes256 first, PairLanes256 second, int shift, int min, int max)
    {
        Vector256<int> low = Vector256.Create(min), high = Vector256.Create(max);
        return new((Vector256.Clamp(first._lanes >> shift, low, high) & Vector256.Create(0xFFFF))
            | (Vector256.Clamp(second._lanes >> shift, low, high) << 16));
    }

    public void Store(ref int destination) => _lanes.StoreUnsafe(ref destination);
}

/// <summary>512 bits: AVX-512.</summary>
internal readonly struct PairLanes512(Vector512<int> lanes) : IPairLanes<PairLanes512>
{
    private readonly Vector512<int> _lanes = lanes;

    public static bool IsSupported => Vector512.IsHardwareAccelerated && Avx512BW.IsSupported;

    public static int Count => 16;

    public static PairLanes512 Broadcast(int lane) => new(Vector512.Create(lane));

    public static PairLanes512 Load(in int source) => new(Vector512.LoadUnsafe(in source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairLanes512 Widen(in sbyte source) =>
        new(Vector512.WidenLower(Vector256.LoadUnsafe(in source).ToVector512Unsafe()).AsInt32());

    // The portable form lets a CPU without AVX-512 test this width's loops.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairLanes512 MultiplyAdd(PairLanes512 sums, PairLanes512 a, PairLanes512 b) => Avx512BW.IsSupported
        ? new(sums._lanes + Avx512BW.MultiplyAddAdjacent(a._lanes.AsInt16(), b._lanes.AsInt16()))
        : new(sums._lanes + (a._lanes << 16 >> 16) * (b._lanes << 16 >> 16) + (a._lanes >> 16) * (b._lanes >> 16));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairLanes512 Pair(PairLanes512 first, PairLanes512 second, int shift, int min, int max)
    {
        Vector512<int> low = Vector512.Create(min), high = Vector512.Create(max);
        return new((Vector512.Clamp(first._lanes >> shift, low, high) & Vector512.Create(0xFFFF))
            | (Vector512.Clamp(second._lanes >> shift, low, high) << 16));
    }

    public void Store(ref int destination) => _lanes.StoreUnsafe(ref destination);
}
