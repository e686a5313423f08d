using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace OmegaK.Codec.Kernels;

/// <summary>A block's residual, and its size in each of eight bands of the spectrum.</summary>
internal static class BandKernel
{
    public const int Count = 8;

    /// <summary>No real block comes near this.</summary>
    public const int MaxCoordinate = 1 << 18;

    // Under this size, a value's product fits 50 bits, and a thousand values add up within 31.
    private const int Small = 1 << 19;

    /// <summary>
    /// Adds residual × step × factor, shifted down by at least 20 bits, to the point, and each value's size to its band's sum.
    /// The residual's length is a multiple of 8, and step × factor fits 31 bits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddResidual(
        ReadOnlySpan<int> residual, ReadOnlySpan<int> factors, ReadOnlySpan<int> bands, int step, int shift, Span<int> point,
        Span<long> sums)
    {
        if (!Avx2.IsSupported && !AdvSimd.IsSupported)
        {
            AddResidualPlain(residual, factors, bands, step, shift, point, sums);
            return;
        }

        Vector256<int> s0 = default, s1 = default, s2 = default, s3 = default;
        Vector256<int> s4 = default, s5 = default, s6 = default, s7 = default;
        ReadOnlySpan<Vector256<int>> values = Lanes(residual), factor = Lanes(factors), band = Lanes(bands);
        Span<Vector256<int>> target = MemoryMarshal.Cast<int, Vector256<int>>(point);
        foreach (Vector256<int> lanes in values)
            s0 |= Vector256.Abs(lanes);
        if ((s0 & Vector256.Create(-Small)) != Vector256<int>.Zero)
        {
            AddResidualPlain(residual, factors, bands, step, shift, point, sums);
            return;
        }

        s0 = default;
        for (int i = 0; i < values.Length; i++)
        {
            Vector256<int> size = Vector256.Abs(values[i]), of = band[i], most = Vector256.Create(MaxCoordinate);
            if (size == Vector256<int>.Zero)
                continue;
            target[i] += Vector256.Min(Vector256.Max(RoundedProduct(values[i], factor[i] * step, shift), -most), most);
            (s0, s1, s2, s3) = (s0 + In(size, of, 0), s1 + In(size, of, 1), s2 + In(size, of, 2), s3 + In(size, of, 3));
            (s4, s5, s6, s7) = (s4 + In(size, of, 4), s5 + In(size, of, 5), s6 + In(size, of, 6), s7 + In(size, of, 7));
        }

        (sums[0], sums[1], sums[2], sums[3]) = (Vector256.Sum(s0), Vector256.Sum(s1), Vector256.Sum(s2), Vector256.Sum(s3));
        (sums[4], sums[5], sums[6], sums[7]) = (Vector256.Sum(s4), Vector256.Sum(s5), Vector256.Sum(s6), Vector256.Sum(s7));
    }

    public static void AddResidualPlain(
        ReadOnlySpan<int> residual, ReadOnlySpan<int> factors, ReadOnlySpan<int> bands, int step, int shift, Span<int> point,
        Span<long> sums)
    {
        sums.Clear();
        for (int axis = 0; axis < residual.Length; axis++)
        {
            long value = residual[axis];
            if (value == 0)
                continue;
            sums[bands[axis]] += Math.Abs(value);
            point[axis] += (int)Math.Clamp(Fixed.RoundShift(value * step * factors[axis], shift), -MaxCoordinate, MaxCoordinate);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<int> sums, ReadOnlySpan<int> bands)
    {
        (Vector128.Create<int>(sums) + Vector128.Create(bands)).CopyTo(sums);
        (Vector128.Create<int>(sums[4..]) + Vector128.Create(bands[4..])).CopyTo(sums[4..]);
    }

    /// <summary><see cref="Activity(int, int)"/> of each sum, shifted down. A transposition swaps across and down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Activities(ReadOnlySpan<int> sums, int shift, int step, bool transposed, Span<short> inputs)
    {
        Vector128<int> steps = Vector128.Create(step), lower = Vector128.Create(sums), upper = Vector128.Create(sums[4..]);
        Vector128<short> logs =
            Vector128.Narrow(Activities(Simd.ShiftRight(lower, shift), steps), Activities(Simd.ShiftRight(upper, shift), steps));
        (transposed ? Vector128.Shuffle(logs, Vector128.Create((short)0, 2, 1, 3, 5, 4, 6, 7)) : logs).CopyTo(inputs);
    }

    /// <summary>Half the logarithm of one plus four times a sum of up to 2^28, in steps.</summary>
    public static short Activity(int sum, int step) => (short)((Fixed.Log2(step + 4L * sum) - Fixed.Log2(step)) >> 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Activities(Vector128<int> sums, Vector128<int> steps) =>
        Simd.ShiftRight(Log2(Simd.ShiftLeft(sums, 2) + steps) - Log2(steps), 1);

    /// <summary>
    /// <see cref="Fixed.Log2"/> plus a constant: a float's bits. A large number loses its last bits, so as not to round up.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Log2(Vector128<int> values)
    {
        Vector128<int> lost = Vector128.GreaterThan(values, Vector128.Create(1 << 23)) & Vector128.Create(0xFF);
        return Simd.ShiftRight(Vector128.ConvertToSingle(Vector128.AndNot(values, lost)).AsInt32(), 15);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> In(Vector256<int> sizes, Vector256<int> bands, int band) =>
        sizes & Vector256.Equals(bands, Vector256.Create(band));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector256<int>> Lanes(ReadOnlySpan<int> values) =>
        MemoryMarshal.Cast<int, Vector256<int>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> RoundedProduct(Vector256<int> a, Vector256<int> b, int shift)
    {
        if (!Avx2.IsSupported)
        {
            return Vector256.Create(
                RoundedProduct(a.GetLower(), b.GetLower(), shift), RoundedProduct(a.GetUpper(), b.GetUpper(), shift));
        }

        Vector256<long> half = Vector256.Create(1L << (shift - 1)), even = Avx2.Multiply(a, b) + half;
        Vector256<long> odd = Avx2.Multiply((a.AsInt64() >>> 32).AsInt32(), (b.AsInt64() >>> 32).AsInt32()) + half;
        return Avx2.Blend((even >>> shift).AsInt32(), (odd << (32 - shift)).AsInt32(), 0b1010_1010);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> RoundedProduct(Vector128<int> a, Vector128<int> b, int shift)
    {
        Vector128<long> half = Vector128.Create(1L << (shift - 1));
        return Vector128.Narrow(
            AdvSimd.MultiplyWideningLowerAndAdd(half, a.GetLower(), b.GetLower()) >> shift,
            AdvSimd.MultiplyWideningUpperAndAdd(half, a, b) >> shift);
    }
}
