using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Arithmetic on 16-bit vectors whose length is a multiple of 16, for the clues of the JPEG model.</summary>
internal static class ShortVector
{
    /// <summary>Sizes stop here, so that eight of them add up within 16 bits.</summary>
    public const short MaxSize = 4095;

    /// <summary>The size of each value, which must not be −32,768.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sizes(ReadOnlySpan<short> values, Span<short> sizes)
    {
        ReadOnlySpan<Vector256<short>> from = ShortLanes.Of(values);
        Span<Vector256<short>> to = ShortLanes.Of(sizes);
        for (int i = 0; i < to.Length; i++)
            to[i] = Vector256.Min(Vector256.Abs(from[i]), Vector256.Create(MaxSize));
    }

    /// <summary>(a × first + b × second + c × third) >> 3, where the sum fits 16 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Mix(
        ReadOnlySpan<short> a, short first, ReadOnlySpan<short> b, short second, ReadOnlySpan<short> c, short third,
        Span<short> mixed)
    {
        ReadOnlySpan<Vector256<short>> x = ShortLanes.Of(a), y = ShortLanes.Of(b), z = ShortLanes.Of(c);
        Span<Vector256<short>> to = ShortLanes.Of(mixed);
        for (int i = 0; i < to.Length; i++)
            to[i] = (x[i] * first + y[i] * second + z[i] * third) >> 3;
    }

    /// <summary>The sum of the sizes of some values, none of which may be −32,768.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Total(ReadOnlySpan<short> values)
    {
        Vector256<int> total = default;
        foreach (Vector256<short> lanes in ShortLanes.Of(values))
            total += ShortLanes.Dots(Vector256.Abs(lanes), Vector256<short>.One);
        return Vector256.Sum(total);
    }

    /// <summary><see cref="Soften(int, int)"/> of each value.</summary>
    public static void Soften(ReadOnlySpan<short> values, int knee, Span<short> softened)
    {
        ReadOnlySpan<Vector256<short>> from = ShortLanes.Of(values);
        Span<Vector256<short>> to = ShortLanes.Of(softened);
        Vector256<int> knees = Vector256.Create(knee), floor = Log2(knees);
        for (int i = 0; i < to.Length; i++)
        {
            Vector256<int> sizes = Vector256.Abs(from[i]).AsInt32();
            Vector256<int> even = Log2((sizes & Vector256.Create(0xFFFF)) + knees) - floor;
            Vector256<short> logs = (even | ((Log2((sizes >>> 16) + knees) - floor) << 16)).AsInt16(), signs = from[i] >> 15;
            to[i] = (logs ^ signs) - signs;
        }
    }

    /// <summary>Twice <see cref="Soften(int, int)"/> of eight sizes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SoftenTwice(int a, int b, int c, int d, int e, int f, int g, int h, int knee, Span<short> softened)
    {
        Vector256<int> knees = Vector256.Create(knee);
        Vector256<int> logs = (Log2(Vector256.Create(a, b, c, d, e, f, g, h) + knees) - Log2(knees)) << 1;
        Vector128.NarrowWithSaturation(logs.GetLower(), logs.GetUpper()).CopyTo(softened);
    }

    /// <summary>
    /// Eight samples, each half the sum of four: from two rows, and from neighbouring columns or the same one twice. Rows of 16
    /// are given as two halves, and rows of 8 with no right half.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Shrink(
        ReadOnlySpan<short> upperLeft, ReadOnlySpan<short> lowerLeft, ReadOnlySpan<short> upperRight,
        ReadOnlySpan<short> lowerRight, Span<short> row)
    {
        Vector128<short> sums = Vector128.Create(upperLeft) + Vector128.Create(lowerLeft);
        if (!upperRight.IsEmpty)
        {
            Vector256<short> both = Vector256.Create(sums, Vector128.Create(upperRight) + Vector128.Create(lowerRight));
            Vector256<int> halves = ShortLanes.Dots(both, Vector256<short>.One) >> 1;
            sums = Vector128.NarrowWithSaturation(halves.GetLower(), halves.GetUpper());
        }

        sums.CopyTo(row);
    }

    /// <summary>log2(1 + size / knee) in 256ths, with the value's sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Soften(int value, int knee)
    {
        int sign = value >> 31;
        return ((Fixed.Log2((value ^ sign) - sign + knee) - Fixed.Log2(knee)) ^ sign) - sign;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rectify(ReadOnlySpan<short> values, Span<short> rectified)
    {
        ReadOnlySpan<Vector256<short>> from = ShortLanes.Of(values);
        Span<Vector256<short>> to = ShortLanes.Of(rectified);
        for (int i = 0; i < from.Length; i++)
            to[i] = Vector256.Max(from[i], Vector256<short>.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Limit(Span<short> values, short size)
    {
        foreach (ref Vector256<short> lanes in ShortLanes.Of(values))
            lanes = Vector256.Clamp(lanes, Vector256.Create((short)-size), Vector256.Create(size));
    }

    /// <summary>Moves 16 running means an eighth of the way to <paramref name="values"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Follow(ReadOnlySpan<short> values, Span<short> means)
    {
        Vector256<short> mean = Vector256.Create<short>(means);
        (mean + ShortLanes.Scale(Vector256.Create(values) - mean, Vector256.Create((short)(1 << 12)))).CopyTo(means);
    }

    // A float holds these numbers exactly, and its bits are then Fixed.Log2 of them, plus a constant.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Log2(Vector256<int> values) => Vector256.ConvertToSingle(values).AsInt32() >> 15;
}
