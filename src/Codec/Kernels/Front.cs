using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace OmegaK.Codec.Kernels;

/// <summary>A number for each lane of a <see cref="Front"/>, in parts as wide as the CPU's vectors.</summary>
internal struct LaneRow
{
    private Numbers _numbers;

    public static int Parts
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Front.Lanes / Vector<int>.Count;
    }

    [UnscopedRef]
    public Span<int> Lanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<Numbers, int>(ref _numbers), Front.Lanes);
    }

    [UnscopedRef]
    public readonly ref Vector<int> this[int part]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref Unsafe.As<Numbers, Vector<int>>(ref Unsafe.AsRef(in _numbers)), (uint)(part & (Parts - 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Clamp(Vector<int> values, int min, int max) => Vector.Min(Vector.Max(values, new(min)), new(max));

    /// <summary>
    /// Shifts each value, of under 24 bits, down by its own count. Not every CPU can, but scaling a float is exactly that shift.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> ShiftDown(Vector<int> values, Vector<int> counts) =>
        Avx2.IsSupported && Vector<int>.Count == Vector256<int>.Count
            ? Avx2.ShiftRightArithmeticVariable(values.AsVector256(), counts.AsVector256().AsUInt32()).AsVector()
            : Simd.Floor(Simd.ToSingle(values) * Vector.AsVectorSingle((new Vector<int>(127) - counts) << 23));

    [InlineArray(Front.Lanes)]
    private struct Numbers
    {
        private int _first;
    }
}

/// <summary>
/// Sixteen samples of one channel that are coded at once: one from each row of a strip, each a few pixels behind the one above.
/// None is another's neighbour, so all that precedes and follows their symbols is done in vectors.
/// </summary>
internal sealed class Front
{
    public const int Lanes = 16;

    /// <summary>The lanes whose pixels are in the tile are those from the first up to the second.</summary>
    public int From, To;

    /// <summary>Each pixel's label, and all ones if it is in the tile, or left of it.</summary>
    public LaneRow Label, IsInside, IsLeft;

    /// <summary>What is expected of each sample: its prediction, its spread's level, and its place in eighths of a bin.</summary>
    public LaneRow Prediction, Level, BinBits, Eighths;

    /// <summary>What each lane's last sample missed its prediction by.</summary>
    public LaneRow Miss;

    /// <summary>The slot that a reader has come to, and the slots that the symbol has.</summary>
    public LaneRow Slot, Start, Size;

    public LaneRow Symbol, Value;
}
