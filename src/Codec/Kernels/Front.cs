using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace OmegaK.Codec.Kernels;

/// <summary>A number for each lane of a <see cref="Front"/>, in two halves.</summary>
[InlineArray(Halves)]
internal struct LaneRow
{
    public const int Halves = 2, Half = Front.Lanes / Halves;

    private Vector256<int> _half;

    [UnscopedRef]
    public Span<int> Lanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<LaneRow, int>(ref this), Front.Lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Clamp(Vector256<int> values, int min, int max) =>
        Vector256.Min(Vector256.Max(values, Vector256.Create(min)), Vector256.Create(max));

    /// <summary>
    /// Shifts each value, of under 24 bits, down by its own count. Not every CPU can, but scaling a float is exactly that shift.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> ShiftDown(Vector256<int> values, Vector256<int> counts) => Avx2.IsSupported
        ? Avx2.ShiftRightArithmeticVariable(values, counts.AsUInt32())
        : Vector256.ConvertToInt32Native(Vector256.Floor(
            Vector256.ConvertToSingle(values) * (Vector256<float>.One.AsInt32() - (counts << 23)).AsSingle()));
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
