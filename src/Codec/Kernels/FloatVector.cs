using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Arithmetic on float vectors whose length is a multiple of 8, for the encoder and the trainer.</summary>
internal static class FloatVector
{
    public static float Dot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        ReadOnlySpan<Vector256<float>> x = Lanes(a), y = Lanes(b);
        Vector256<float> even = default, odd = x.Length % 2 == 0 ? default : x[^1] * y[x.Length - 1];
        for (int i = 1; i < x.Length; i += 2)
        {
            even = Vector256.MultiplyAddEstimate(x[i - 1], y[i - 1], even);
            odd = Vector256.MultiplyAddEstimate(x[i], y[i], odd);
        }

        return Vector256.Sum(even + odd);
    }

    /// <summary>The index of the last value whose size is at least <paramref name="size"/>, or -1.</summary>
    public static int LastAtLeast(ReadOnlySpan<float> values, float size)
    {
        ReadOnlySpan<Vector256<float>> lanes = Lanes(values);
        for (int i = lanes.Length - 1; i >= 0; i--)
        {
            uint large =
                Vector256.GreaterThanOrEqual(Vector256.Abs(lanes[i]), Vector256.Create(size)).ExtractMostSignificantBits();
            if (large != 0)
                return 8 * i + (int)uint.Log2(large);
        }

        return -1;
    }

    /// <summary>The energy of the values under a size, and the number of the others.</summary>
    public static (float Energy, int Others) SplitAt(ReadOnlySpan<float> values, float size)
    {
        Vector256<float> energy = default;
        Vector256<int> others = default;
        foreach (Vector256<float> lanes in Lanes(values))
        {
            Vector256<float> large = Vector256.GreaterThanOrEqual(Vector256.Abs(lanes), Vector256.Create(size));
            (energy, others) = (energy + Vector256.AndNot(lanes * lanes, large), others - large.AsInt32());
        }

        return (Vector256.Sum(energy), Vector256.Sum(others));
    }

    /// <summary>
    /// Sums, over the values of at least some size, a triangular wave that is 1 at each multiple of a half and -1 between them.
    /// </summary>
    public static float NearnessToHalves(ReadOnlySpan<float> values, float size)
    {
        Vector256<float> sums = default;
        foreach (Vector256<float> lanes in Lanes(values))
        {
            Vector256<float> twice = lanes + lanes;
            Vector256<float> wave = Vector256<float>.One - 4 * Vector256.Abs(twice - Vector256.Round(twice));
            sums += wave & Vector256.GreaterThanOrEqual(Vector256.Abs(lanes), Vector256.Create(size));
        }

        return Vector256.Sum(sums);
    }

    /// <summary>target += factor × source.</summary>
    public static void AddScaled(Span<float> target, ReadOnlySpan<float> source, float factor)
    {
        Span<Vector256<float>> sums = Lanes(target);
        ReadOnlySpan<Vector256<float>> terms = Lanes(source);
        for (int i = 0; i < sums.Length; i++)
            sums[i] = Vector256.MultiplyAddEstimate(terms[i], Vector256.Create(factor), sums[i]);
    }

    public static void Scale(Span<float> values, float factor)
    {
        foreach (ref Vector256<float> lanes in Lanes(values))
            lanes *= factor;
    }

    /// <summary>result = a × b × factor, element by element.</summary>
    public static void Multiply(ReadOnlySpan<float> a, ReadOnlySpan<float> b, float factor, Span<float> result)
    {
        ReadOnlySpan<Vector256<float>> x = Lanes(a), y = Lanes(b);
        Span<Vector256<float>> products = Lanes(result);
        for (int i = 0; i < products.Length; i++)
            products[i] = x[i] * y[i] * factor;
    }

    public static void Divide(Span<float> values, ReadOnlySpan<float> divisors)
    {
        Span<Vector256<float>> lanes = Lanes(values);
        ReadOnlySpan<Vector256<float>> by = Lanes(divisors);
        for (int i = 0; i < lanes.Length; i++)
            lanes[i] /= by[i];
    }

    /// <summary>sums += factor × each value's energy, which fades under <paramref name="knee"/> and stops at a cap.</summary>
    public static void AddCodable(Span<float> sums, ReadOnlySpan<float> values, float knee, float cap, float factor)
    {
        Span<Vector256<float>> lanes = Lanes(sums);
        ReadOnlySpan<Vector256<float>> x = Lanes(values);
        for (int i = 0; i < lanes.Length; i++)
        {
            Vector256<float> energy = Vector256.MinNative(x[i] * x[i], Vector256.Create(cap)), square = energy * energy;
            lanes[i] += factor * energy * square / (square + Vector256.Create(knee * knee));
        }
    }

    public static void Limit(Span<float> values, float size)
    {
        foreach (ref Vector256<float> lanes in Lanes(values))
            lanes = Vector256.ClampNative(lanes, Vector256.Create(-size), Vector256.Create(size));
    }

    /// <summary>Zeroes each of <paramref name="values"/> whose gate is not positive.</summary>
    public static void Gate(Span<float> values, ReadOnlySpan<float> gates)
    {
        Span<Vector256<float>> lanes = Lanes(values);
        ReadOnlySpan<Vector256<float>> gate = Lanes(gates);
        for (int i = 0; i < lanes.Length; i++)
            lanes[i] &= Vector256.GreaterThan(gate[i], Vector256<float>.Zero);
    }

    /// <summary>result = factor × source.</summary>
    public static void Convert(ReadOnlySpan<int> source, float factor, Span<float> result)
    {
        ReadOnlySpan<Vector256<int>> integers = MemoryMarshal.Cast<int, Vector256<int>>(source);
        Span<Vector256<float>> floats = Lanes(result);
        for (int i = 0; i < floats.Length; i++)
            floats[i] = Vector256.ConvertToSingle(integers[i]) * factor;
    }

    /// <summary>result = factor × source + offset.</summary>
    public static void Convert(ReadOnlySpan<short> source, float factor, float offset, Span<float> result)
    {
        ReadOnlySpan<Vector128<short>> integers = MemoryMarshal.Cast<short, Vector128<short>>(source);
        Span<Vector256<float>> floats = Lanes(result);
        for (int i = 0; i < floats.Length; i++)
        {
            floats[i] = Vector256.ConvertToSingle(Vector256.WidenLower(integers[i].ToVector256Unsafe())) * factor
                + Vector256.Create(offset);
        }
    }

    /// <summary>result = factor × (before + after − 2 × middle), which must fit 16 bits.</summary>
    public static void Curvature(
        ReadOnlySpan<short> before, ReadOnlySpan<short> middle, ReadOnlySpan<short> after, float factor, Span<float> result)
    {
        Span<Vector256<float>> floats = Lanes(result);
        ReadOnlySpan<Vector128<short>> a = MemoryMarshal.Cast<short, Vector128<short>>(before)[..floats.Length];
        ReadOnlySpan<Vector128<short>> b = MemoryMarshal.Cast<short, Vector128<short>>(middle)[..floats.Length];
        ReadOnlySpan<Vector128<short>> c = MemoryMarshal.Cast<short, Vector128<short>>(after)[..floats.Length];
        for (int i = 0; i < floats.Length; i++)
            floats[i] = Vector256.ConvertToSingle(Vector256.WidenLower((a[i] + c[i] - (b[i] << 1)).ToVector256Unsafe())) * factor;
    }

    /// <summary>result = factor × source, rounded. The products must fit 16 bits.</summary>
    public static void Round(ReadOnlySpan<float> source, float factor, Span<short> result)
    {
        ReadOnlySpan<Vector256<float>> floats = Lanes(source);
        Span<Vector128<short>> integers = MemoryMarshal.Cast<short, Vector128<short>>(result);
        for (int i = 0; i < integers.Length; i++)
        {
            Vector256<int> rounded = Vector256.ConvertToInt32Native(Vector256.Round(floats[i] * factor));
            integers[i] = Vector128.NarrowWithSaturation(rounded.GetLower(), rounded.GetUpper());
        }
    }

    /// <summary>Σ weight × log2(1 + sharpness × value²), with the logarithm linear between powers of two.</summary>
    public static float LogEnergy(ReadOnlySpan<float> values, ReadOnlySpan<float> weights, float sharpness)
    {
        ReadOnlySpan<Vector256<float>> x = Lanes(values), weight = Lanes(weights);
        Vector256<float> sum = default, one = Vector256<float>.One;
        for (int i = 0; i < x.Length; i++)
            sum += weight[i] * Vector256.ConvertToSingle((one + x[i] * x[i] * sharpness).AsInt32() - one.AsInt32());
        return Vector256.Sum(sum) / (1 << 23);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector256<float>> Lanes(Span<float> values) => MemoryMarshal.Cast<float, Vector256<float>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector256<float>> Lanes(ReadOnlySpan<float> values) =>
        MemoryMarshal.Cast<float, Vector256<float>>(values);
}
