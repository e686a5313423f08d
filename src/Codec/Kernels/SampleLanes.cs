using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace OmegaK.Codec.Kernels;

/// <summary>A vector of 16-bit samples from one row. One loop serves every width.</summary>
internal interface ISampleLanes<TSelf> where TSelf : struct, ISampleLanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator >>(TSelf a, int bits);

    static abstract TSelf Broadcast(short value);

    static abstract TSelf Load(in short source, nint offset = 0);

    /// <summary>For each four lanes, the four values at a place in a table, which <paramref name="places"/> gives.</summary>
    static abstract TSelf Gather(in short table, in int places);

    /// <summary>Gives each four lanes the value of one of them.</summary>
    static abstract TSelf Spread(TSelf fours, int which);

    static abstract TSelf Clamp(TSelf values, TSelf least, TSelf most);

    /// <summary><see cref="ShortLanes.AddScaled"/> in each lane.</summary>
    static abstract TSelf AddScaled(TSelf sums, TSelf a, TSelf b);

    void Store(ref short destination, nint offset = 0);
}

/// <summary>128 bits: SSE, ARM, WebAssembly, or no vector unit at all.</summary>
internal readonly struct SampleLanes128(Vector128<short> lanes) : ISampleLanes<SampleLanes128>
{
    private readonly Vector128<short> _lanes = lanes;

    public static int Count => 8;

    public static SampleLanes128 operator +(SampleLanes128 a, SampleLanes128 b) => new(a._lanes + b._lanes);

    public static SampleLanes128 operator -(SampleLanes128 a, SampleLanes128 b) => new(a._lanes - b._lanes);

    public static SampleLanes128 operator >>(SampleLanes128 a, int bits) => new(Simd.ShiftRight(a._lanes, bits));

    public static SampleLanes128 Broadcast(short value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SampleLanes128 Load(in short source, nint offset = 0) => new(Vector128.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SampleLanes128 Gather(in short table, in int places) =>
        new(Vector128.Create(Four(in table, in places, 0), Four(in table, in places, 1)).AsInt16());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SampleLanes128 Spread(SampleLanes128 fours, int which) =>
        new(Vector128.ShuffleNative(fours._lanes.AsByte(), SpreadOrder(which)).AsInt16());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SampleLanes128 Clamp(SampleLanes128 values, SampleLanes128 least, SampleLanes128 most) =>
        new(Vector128.Min(Vector128.Max(values._lanes, least._lanes), most._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SampleLanes128 AddScaled(SampleLanes128 sums, SampleLanes128 a, SampleLanes128 b) =>
        new(Simd.AddSaturate(sums._lanes, ShortLanes.Scale(a._lanes, b._lanes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Four(in short table, in int places, int index) => Unsafe.ReadUnaligned<long>(
        ref Unsafe.As<short, byte>(ref Unsafe.Add(ref Unsafe.AsRef(in table), Unsafe.Add(ref Unsafe.AsRef(in places), index))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> SpreadOrder(int which) =>
        Vector128.Create((byte)0, 1, 0, 1, 0, 1, 0, 1, 8, 9, 8, 9, 8, 9, 8, 9) + Vector128.Create((byte)(2 * which));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref short destination, nint offset = 0) => _lanes.StoreUnsafe(ref destination, (nuint)offset);
}

/// <summary>256 bits: AVX2.</summary>
internal readonly struct SampleLanes256(Vector256<short> lanes) : ISampleLanes<SampleLanes256>
{
    private readonly Vector256<short> _lanes = lanes;

    public static bool IsSupported => Avx2.IsSupported;

    public static int Count => 16;

    public static SampleLanes256 operator +(SampleLanes256 a, SampleLanes256 b) => new(a._lanes + b._lanes);

    public static SampleLanes256 operator -(SampleLanes256 a, SampleLanes256 b) => new(a._lanes - b._lanes);

    public static SampleLanes256 operator >>(SampleLanes256 a, int bits) => new(a._lanes >> bits);

    public static SampleLanes256 Broadcast(short value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SampleLanes256 Load(in short source, nint offset = 0) => new(Vector256.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SampleLanes256 Gather(in short table, in int places) => new(Vector256.Create(
        SampleLanes128.Four(in table, in places, 0), SampleLanes128.Four(in table, in places, 1),
        SampleLanes128.Four(in table, in places, 2), SampleLanes128.Four(in table, in places, 3)).AsInt16());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SampleLanes256 Spread(SampleLanes256 fours, int which) =>
        new(Avx2.Shuffle(fours._lanes.AsByte(), Vector256.Create(SampleLanes128.SpreadOrder(which))).AsInt16());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SampleLanes256 Clamp(SampleLanes256 values, SampleLanes256 least, SampleLanes256 most) =>
        new(Vector256.Min(Vector256.Max(values._lanes, least._lanes), most._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SampleLanes256 AddScaled(SampleLanes256 sums, SampleLanes256 a, SampleLanes256 b) =>
        new(Avx2.AddSaturate(sums._lanes, Avx2.MultiplyHighRoundScale(a._lanes, b._lanes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref short destination, nint offset = 0) => _lanes.StoreUnsafe(ref destination, (nuint)offset);
}
