using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace OmegaK.Codec.Encoder.Kernels;

/// <summary>Least squares on rows of 64 floats, one for each sample of a block. Only the lossless encoder uses these.</summary>
internal static class BlockKernel
{
    public const int Size = 64;

    private const int Vectors = Size / 8;

    /// <summary>An 8×8 square of cells as a row, less another square unless that is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(ReadOnlySpan<short> square, ReadOnlySpan<short> less, int stride, Span<float> row)
    {
        ref Vector256<float> to = ref First(row[..Size]);
        nuint step = (ushort)stride, end = Vectors * step;
        int reach = (Vectors - 1) * (int)step + 8;
        ref short cell = ref MemoryMarshal.GetReference(square[..reach]);
        ref short other = ref MemoryMarshal.GetReference(less.IsEmpty ? less : less[..reach]);
        for (nuint at = 0; at < end; at += 2 * step, to = ref Unsafe.Add(ref to, 2))
        {
            Vector256<int> upper = Widen(ref cell, at), lower = Widen(ref cell, at + step);
            if (!less.IsEmpty)
                (upper, lower) = (upper - Widen(ref other, at), lower - Widen(ref other, at + step));
            (to, Unsafe.Add(ref to, 1)) = (Vector256.ConvertToSingle(upper), Vector256.ConvertToSingle(lower));
        }
    }

    /// <summary>Writes the scaled sizes of a row's values into a square, but zero where the weight is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScatterSizes(
        ReadOnlySpan<float> row, ReadOnlySpan<float> weights, float scale, Span<short> square, int stride)
    {
        ref Vector256<float> value = ref First(row[..Size]), weight = ref First(weights[..Size]);
        var most = Vector256.Create((float)short.MaxValue);
        for (int y = 0; y < Vectors; y++)
        {
            Vector256<float> size = Vector256.MinNative(Vector256.Abs(Unsafe.Add(ref value, y)) * scale, most);
            Vector256<int> whole = Vector256.ConvertToInt32Native(size & Counts(Unsafe.Add(ref weight, y)));
            Vector128.Narrow(whole.GetLower(), whole.GetUpper()).CopyTo(square[(y * stride)..]);
        }
    }

    /// <summary>Replaces each weight but zero by the inverse square of a weighted sum of the rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void InverseSquares(ReadOnlySpan<float> rows, ReadOnlySpan<float> factors, Span<float> weights)
    {
        Span<float> sums = stackalloc float[Size];
        Combine(rows, factors, default, sums);
        ref Vector256<float> sum = ref First(sums), weight = ref First(weights[..Size]);
        for (int i = 0; i < Vectors; i++)
        {
            Vector256<float> square = Unsafe.Add(ref sum, i) * Unsafe.Add(ref sum, i);
            Unsafe.Add(ref weight, i) = (Vector256<float>.One / square) & Counts(Unsafe.Add(ref weight, i));
        }
    }

    /// <summary>The mean of the inverse square roots of the weights that are not zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float MeanSpread(ReadOnlySpan<float> weights)
    {
        Vector256<float> sum = default, count = default;
        foreach (Vector256<float> weight in MemoryMarshal.Cast<float, Vector256<float>>(weights))
        {
            sum += (Vector256<float>.One / Vector256.Sqrt(weight)) & Counts(weight);
            count += Vector256<float>.One & Counts(weight);
        }

        return Vector256.Sum(sum) / Vector256.Sum(count);
    }

    /// <summary>Replaces each residual by its weight over 1 + scale × weight × residual², so outliers count less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Discount(ReadOnlySpan<float> weights, Span<float> residuals, float scale)
    {
        ref Vector256<float> residual = ref First(residuals[..Size]), weight = ref First(weights[..Size]);
        for (int i = 0; i < Vectors; i++)
        {
            Vector256<float> error = Unsafe.Add(ref residual, i), full = Unsafe.Add(ref weight, i);
            Unsafe.Add(ref residual, i) = full / (Vector256<float>.One + error * error * scale * full);
        }
    }

    /// <summary>The row after the first <c>weights.Length</c>, less the weighted sum of those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Residuals(ReadOnlySpan<float> rows, ReadOnlySpan<float> weights, Span<float> residuals) =>
        Combine(rows, weights, new Row(ref First(rows.Slice(weights.Length * Size, Size))), residuals);

    /// <summary>Adds the weighted product of each pair of rows to a lower triangle that is packed row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(ReadOnlySpan<float> rows, ReadOnlySpan<float> weights, Span<double> triangle)
    {
        ref Vector256<float> first = ref First(rows);
        int count = rows.Length / Size;
        ref double sum = ref MemoryMarshal.GetReference(triangle[..(count * (count + 1) / 2)]);
        for (int i = 0; i < count; i++)
        {
            var weighted = new Row(ref First(weights[..Size]));
            weighted.Multiply(ref Unsafe.Add(ref first, i * Vectors));
            ref Vector256<float> row = ref first;
            int left = i + 1;
            for (; left >= 4; left -= 4, row = ref Unsafe.Add(ref row, 4 * Vectors), sum = ref Unsafe.Add(ref sum, 4))
            {
                Vector256<double> four = Sums(
                    weighted.Dot(ref row, 0), weighted.Dot(ref row, 1), weighted.Dot(ref row, 2), weighted.Dot(ref row, 3));
                (Vector256.LoadUnsafe(ref sum) + four).StoreUnsafe(ref sum);
            }

            for (int j = 0; j < left; j++, sum = ref Unsafe.Add(ref sum, 1))
                sum += Vector256.Sum(weighted.Dot(ref row, j));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ref double first = ref MemoryMarshal.GetReference(a), second = ref MemoryMarshal.GetReference(b[..a.Length]);
        Vector256<double> sums = default;
        int i = 0;
        for (; i + 4 <= a.Length; i += 4)
            sums += Vector256.LoadUnsafe(ref first, (uint)i) * Vector256.LoadUnsafe(ref second, (uint)i);
        double sum = Vector256.Sum(sums);
        for (; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>The sum of log2(1 + scale × weight × residual²).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float LogLoss(ReadOnlySpan<float> residuals, ReadOnlySpan<float> weights, float scale)
    {
        ref Vector256<float> residual = ref First(residuals[..Size]), weight = ref First(weights[..Size]);
        Vector256<float> product = Vector256<float>.One, cap = Vector256.Create(1e4f);
        for (int i = 0; i < Vectors; i++)
        {
            Vector256<float> error = Unsafe.Add(ref residual, i);
            product *= Vector256.MinNative(Vector256<float>.One + error * error * scale * Unsafe.Add(ref weight, i), cap);
        }

        // A float's bits are its logarithm, to within 0.09.
        return Vector256.Sum((product.AsInt32() - Vector256<float>.One.AsInt32()) >> 8) / (float)(1 << 15);
    }

    /// <summary>Takes a weighted sum of the first rows from another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine(ReadOnlySpan<float> rows, ReadOnlySpan<float> weights, Row rest, Span<float> result)
    {
        ref Vector256<float> row = ref First(rows[..(weights.Length * Size)]);
        foreach (float weight in weights)
        {
            rest.Add(ref row, Vector256.Create(-weight));
            row = ref Unsafe.Add(ref row, Vectors);
        }

        rest.Store(ref First(result[..Size]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Sums(Vector256<float> a, Vector256<float> b, Vector256<float> c, Vector256<float> d)
    {
        if (!Avx.IsSupported)
            return Vector256.Create(Vector256.Sum(a), Vector256.Sum(b), Vector256.Sum(c), (double)Vector256.Sum(d));
        Vector256<float> halves = Avx.HorizontalAdd(Avx.HorizontalAdd(a, b), Avx.HorizontalAdd(c, d));
        return Avx.ConvertToVector256Double(halves.GetLower() + halves.GetUpper());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Counts(Vector256<float> weights) => Vector256.GreaterThan(weights, Vector256<float>.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Widen(ref short cells, nuint at) =>
        Vector256.WidenLower(Vector128.LoadUnsafe(ref cells, at).ToVector256Unsafe());

    private static ref Vector256<float> First(ReadOnlySpan<float> values) =>
        ref Unsafe.As<float, Vector256<float>>(ref MemoryMarshal.GetReference(values));

    /// <summary>A row held in registers.</summary>
    private struct Row
    {
        private Vector256<float> _a, _b, _c, _d, _e, _f, _g, _h;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Row(ref Vector256<float> from)
        {
            (_a, _b, _c, _d) = (from, Unsafe.Add(ref from, 1), Unsafe.Add(ref from, 2), Unsafe.Add(ref from, 3));
            (_e, _f) = (Unsafe.Add(ref from, 4), Unsafe.Add(ref from, 5));
            (_g, _h) = (Unsafe.Add(ref from, 6), Unsafe.Add(ref from, 7));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ref Vector256<float> row, Vector256<float> factor)
        {
            (_a, _b) = (Fused(ref row, 0, factor, _a), Fused(ref row, 1, factor, _b));
            (_c, _d) = (Fused(ref row, 2, factor, _c), Fused(ref row, 3, factor, _d));
            (_e, _f) = (Fused(ref row, 4, factor, _e), Fused(ref row, 5, factor, _f));
            (_g, _h) = (Fused(ref row, 6, factor, _g), Fused(ref row, 7, factor, _h));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Multiply(ref Vector256<float> row)
        {
            (_a, _b) = (_a * row, _b * Unsafe.Add(ref row, 1));
            (_c, _d) = (_c * Unsafe.Add(ref row, 2), _d * Unsafe.Add(ref row, 3));
            (_e, _f) = (_e * Unsafe.Add(ref row, 4), _f * Unsafe.Add(ref row, 5));
            (_g, _h) = (_g * Unsafe.Add(ref row, 6), _h * Unsafe.Add(ref row, 7));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector256<float> Dot(ref Vector256<float> rows, int index)
        {
            ref Vector256<float> row = ref Unsafe.Add(ref rows, index * Vectors);
            return Fused(ref row, 3, _d, Fused(ref row, 2, _c, Fused(ref row, 1, _b, row * _a)))
                + Fused(ref row, 7, _h, Fused(ref row, 6, _g, Fused(ref row, 5, _f, Unsafe.Add(ref row, 4) * _e)));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(ref Vector256<float> to)
        {
            (to, Unsafe.Add(ref to, 1), Unsafe.Add(ref to, 2), Unsafe.Add(ref to, 3)) = (_a, _b, _c, _d);
            (Unsafe.Add(ref to, 4), Unsafe.Add(ref to, 5), Unsafe.Add(ref to, 6), Unsafe.Add(ref to, 7)) = (_e, _f, _g, _h);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector256<float> Fused(ref Vector256<float> row, int i, Vector256<float> factor, Vector256<float> sum) =>
            Vector256.MultiplyAddEstimate(Unsafe.Add(ref row, i), factor, sum);
    }
}
