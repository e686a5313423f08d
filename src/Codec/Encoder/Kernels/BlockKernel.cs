using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Encoder.Kernels;

/// <summary>Least squares on rows of 64 floats, one for each sample of a block. Only the lossless encoder uses these.</summary>
internal static class BlockKernel
{
    public const int Size = 64;

    private const int Vectors = Size / 8;

    /// <summary>An 8×8 square of cells as a row, less another square unless that is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(ReadOnlySpan<short> square, ReadOnlySpan<short> less, int stride, Span<float> row)
    {
        ref Vector256<float> to = ref First(row[..Size]);
        for (int y = 0; y < Vectors; y++)
        {
            Vector256<int> other = less.IsEmpty ? default : Widen(less.Slice(y * stride, 8));
            Unsafe.Add(ref to, y) = Vector256.ConvertToSingle(Widen(square.Slice(y * stride, 8)) - other);
        }
    }

    /// <summary>The row after the first <c>weights.Length</c>, less the weighted sum of those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Residuals(ReadOnlySpan<float> rows, ReadOnlySpan<float> weights, Span<float> residuals)
    {
        ref Vector256<float> row = ref First(rows[..((weights.Length + 1) * Size)]);
        var sum = new Row(ref Unsafe.Add(ref row, weights.Length * Vectors));
        foreach (float weight in weights)
        {
            sum.Add(ref row, Vector256.Create(-weight));
            row = ref Unsafe.Add(ref row, Vectors);
        }

        sum.Store(ref First(residuals[..Size]));
    }

    /// <summary>Adds the weighted product of each pair of rows to a lower triangle that is packed row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(ReadOnlySpan<float> rows, ReadOnlySpan<float> weights, Span<double> triangle)
    {
        ref Vector256<float> first = ref First(rows);
        for (int i = 0, place = 0; i < rows.Length / Size; i++)
        {
            var weighted = new Row(ref First(weights[..Size]));
            weighted.Multiply(ref Unsafe.Add(ref first, i * Vectors));
            for (int j = 0; j <= i; j++)
                triangle[place++] += weighted.Dot(ref Unsafe.Add(ref first, j * Vectors));
        }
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Widen(ReadOnlySpan<short> cells) =>
        Vector256.WidenLower(Vector128.Create(cells).ToVector256Unsafe());

    private static ref Vector256<float> First(ReadOnlySpan<float> values) =>
        ref Unsafe.As<float, Vector256<float>>(ref MemoryMarshal.GetReference(values));

    /// <summary>A row held in registers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Row(ref Vector256<float> from)
    {
        private Vector256<float> _a = from, _b = Unsafe.Add(ref from, 1);
        private Vector256<float> _c = Unsafe.Add(ref from, 2), _d = Unsafe.Add(ref from, 3);
        private Vector256<float> _e = Unsafe.Add(ref from, 4), _f = Unsafe.Add(ref from, 5);
        private Vector256<float> _g = Unsafe.Add(ref from, 6), _h = Unsafe.Add(ref from, 7);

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
        public readonly float Dot(ref Vector256<float> row) => Vector256.Sum(
            Fused(ref row, 3, _d, Fused(ref row, 2, _c, Fused(ref row, 1, _b, row * _a)))
            + Fused(ref row, 7, _h, Fused(ref row, 6, _g, Fused(ref row, 5, _f, Unsafe.Add(ref row, 4) * _e))));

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
