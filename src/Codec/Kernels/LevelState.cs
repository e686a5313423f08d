using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Wasm;
using System.Runtime.Intrinsics.X86;

namespace OmegaK.Codec.Kernels;

/// <summary>
/// What is known of a block's activity while its levels are coded: 16 non-negative numbers. The neighbourhood sets them, each
/// level adds to them, and each axis reads its expected size from them.
/// </summary>
internal struct LevelState
{
    public const int Length = 16;
    public const int FractionBits = 14;

    /// <summary>The largest value, such that its product with a byte fits 31 bits.</summary>
    public const int Max = (1 << 23) - 1;

    /// <summary>The bits dropped before a reading, so that the sum of 16 products fits 31 bits too.</summary>
    public const int ReadingShift = 4;

    /// <summary>Turns a gain (in 256ths) times a size in half steps into the state's units.</summary>
    public const int GainShift = FractionBits - AxisModel.RateBits - 1;

    /// <summary>Larger sizes say no more, and could overflow.</summary>
    public const int MaxHalfSteps = 1023;

    /// <summary>How many contexts a reading is told apart by.</summary>
    public const int Contexts = 64;

    /// <summary>Contexts are a quarter of an octave apart.</summary>
    public const int ContextShift = 6;

    private Vector256<int> _lower, _upper;

    public LevelState(ReadOnlySpan<int> initial)
    {
        _lower = Vector256.Create(initial);
        _upper = Vector256.Create(initial[8..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int SizeContext(in AxisModel axis) => Context(axis.SizeWeights, axis.SizeOffset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int MoreContext(in AxisModel axis) => Context(axis.MoreWeights, axis.MoreOffset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(in AxisModel axis, int halfSteps)
    {
        if (PackedSimd.IsSupported)
        {
            BrowserLevelState.Of(this).Advance(axis, halfSteps);
            return;
        }

        Vector256<int> half = Vector256.Create(1 << (AxisModel.RateBits - 1));
        _lower -= (_lower * Widen(axis.Decays, 0) + half) >> AxisModel.RateBits;
        _upper -= (_upper * Widen(axis.Decays, 1) + half) >> AxisModel.RateBits;
        if (halfSteps == 0)
            return;
        int size = Math.Min(halfSteps, MaxHalfSteps) << GainShift;
        _lower = Vector256.Min(_lower + Widen(axis.Gains, 0) * size, Vector256.Create(Max));
        _upper = Vector256.Min(_upper + Widen(axis.Gains, 1) * size, Vector256.Create(Max));
    }

    /// <summary>The first or second eight of the bytes, as integers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Widen(in StateBytes bytes, int part)
    {
        ulong eight =
            Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref Unsafe.As<StateBytes, byte>(ref Unsafe.AsRef(in bytes)), 8 * part));
        Vector128<byte> narrow = Vector128.CreateScalarUnsafe(eight).AsByte();
        return Avx2.IsSupported
            ? Avx2.ConvertToVector256Int32(narrow)
            : Vector256.WidenLower(Vector128.WidenLower(narrow).ToVector256Unsafe()).AsInt32();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Context(in StateBytes weights, int offset)
    {
        int sum = PackedSimd.IsSupported
            ? BrowserLevelState.Of(this).Reading(weights)
            : Vector256.Sum((_lower >> ReadingShift) * Widen(weights, 0) + (_upper >> ReadingShift) * Widen(weights, 1));
        return Math.Min(Fixed.Positive((Fixed.Log2(sum + 1) + offset) >> ContextShift), Contexts - 1);
    }
}
