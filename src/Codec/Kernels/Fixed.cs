using System.Numerics;
using System.Runtime.CompilerServices;

namespace OmegaK.Codec.Kernels;

/// <summary>
/// The decoder's arithmetic. Logarithms are to base 2, in 256ths, and linear between powers of two: that is within 6% of the
/// real curve, which costs nothing measurable, and needs no table.
/// </summary>
internal static class Fixed
{
    public const int Octave = 256;

    /// <summary>The logarithm of a positive number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Log2(long value)
    {
        int zeros = BitOperations.LeadingZeroCount((ulong)value);
        return (62 - zeros) * Octave + (int)((ulong)value << zeros >> 55);
    }

    /// <summary>The inverse of <see cref="Log2"/>, rounded down, for logarithms from 0 to just under 31 octaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Exp2(int log) => (int)((long)(Octave + (log & (Octave - 1))) << (log >> 8) >> 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long RoundShift(long value, int bits) => (value + (1L << (bits - 1))) >> bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static short Saturate(long value) => (short)Math.Clamp(value, -short.MaxValue, short.MaxValue);

    /// <summary>The larger of a value and zero. In a loop, a comparison becomes a branch, which guesses badly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Positive(int value) => value & ~(value >> 31);

    /// <summary>The smaller of two values whose difference fits, without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Least(int a, int b) => a - Positive(a - b);

    public static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;
}
