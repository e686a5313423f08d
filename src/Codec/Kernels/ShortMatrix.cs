using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Small matrices of 16-bit weights, which can go on learning as they are used.</summary>
internal static class ShortMatrix
{
    /// <summary>A matrix in pairs has this many outputs, and a multiple of as many inputs.</summary>
    public const int Outputs = 8;

    /// <summary>Where a weight lies in a matrix in pairs.</summary>
    public static int Index(int input, int output) => input / 2 * 2 * Outputs + output * 2 + input % 2;

    /// <summary>A vector times a matrix in pairs. Each sum wraps at 32 bits, and is then shifted down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(ReadOnlySpan<short> inputs, ReadOnlySpan<short> matrix, int shift, Span<int> outputs)
    {
        ref int pair = ref FirstPair(inputs, matrix);
        ref Vector256<short> row = ref MemoryMarshal.GetReference(ShortLanes.Of(matrix));
        Vector256<int> even = default, odd = default;
        for (int left = inputs.Length; left > 0; left -= Outputs)
        {
            even += ShortLanes.Dots(Twice(ref pair, 0), row) + ShortLanes.Dots(Twice(ref pair, 2), Unsafe.Add(ref row, 2));
            odd += ShortLanes.Dots(Twice(ref pair, 1), Unsafe.Add(ref row, 1))
                + ShortLanes.Dots(Twice(ref pair, 3), Unsafe.Add(ref row, 3));
            pair = ref Unsafe.Add(ref pair, 4);
            row = ref Unsafe.Add(ref row, 4);
        }

        ((even + odd) >> shift).CopyTo(outputs);
    }

    /// <summary>The dot product of two sets of outputs, which wraps at 32 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Dot(ReadOnlySpan<int> a, ReadOnlySpan<int> b) => Vector256.Sum(Vector256.Create(a) * Vector256.Create(b));

    /// <summary>Clamps the size of a set of outputs, multiplies them, and shifts them down into 16 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Narrow(ReadOnlySpan<int> outputs, int limit, int factor, int shift, Span<short> narrowed)
    {
        Vector256<int> limits = Vector256.Create(limit);
        Vector256<int> wide = Vector256.Clamp(Vector256.Create(outputs), -limits, limits) * factor >> shift;
        Vector128.NarrowWithSaturation(wide.GetLower(), wide.GetUpper()).CopyTo(narrowed);
    }

    /// <summary>Moves each weight of a matrix in pairs by its input, scaled by its output's scaled error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Learn(ReadOnlySpan<short> inputs, ReadOnlySpan<short> errors, short rate, Span<short> matrix)
    {
        ref int pair = ref FirstPair(inputs, matrix);
        ref Vector256<short> row = ref MemoryMarshal.GetReference(ShortLanes.Of(matrix));
        Vector256<uint> wide = Vector256.WidenLower(Vector128.Create(errors).AsUInt16().ToVector256Unsafe());
        Vector256<short> steps = ShortLanes.Scale((wide | (wide << 16)).AsInt16(), Vector256.Create(rate));
        for (int left = inputs.Length; left > 0; left -= Outputs)
        {
            AddScaled(ref row, Twice(ref pair, 0), steps);
            AddScaled(ref Unsafe.Add(ref row, 1), Twice(ref pair, 1), steps);
            AddScaled(ref Unsafe.Add(ref row, 2), Twice(ref pair, 2), steps);
            AddScaled(ref Unsafe.Add(ref row, 3), Twice(ref pair, 3), steps);
            pair = ref Unsafe.Add(ref pair, 4);
            row = ref Unsafe.Add(ref row, 4);
        }
    }

    /// <summary>
    /// Adds to <paramref name="target"/> each row of a plain matrix, scaled by its factor, in order and with saturation.
    /// </summary>
    public static void AddRows(ReadOnlySpan<short> factors, ReadOnlySpan<short> rows, Span<short> target)
    {
        Span<Vector256<short>> sums = ShortLanes.Of(target);
        ref Vector256<short> first = ref MemoryMarshal.GetReference(ShortLanes.Of(rows[..(factors.Length * target.Length)]));
        for (int i = 0; i < sums.Length; i += 2)
        {
            // An odd last vector is worked out twice over.
            nint next = i + 1 < sums.Length ? 1 : 0;
            ref Vector256<short> sum = ref sums[i], row = ref Unsafe.Add(ref first, i);
            Vector256<short> left = sum, right = Unsafe.Add(ref sum, next);
            foreach (ref readonly short factor in factors)
            {
                Vector256<short> factored = Vector256.Create(factor);
                left = Vector256.AddSaturate(left, ShortLanes.Scale(factored, row));
                right = Vector256.AddSaturate(right, ShortLanes.Scale(factored, Unsafe.Add(ref row, next)));
                row = ref Unsafe.Add(ref row, sums.Length);
            }

            (sum, Unsafe.Add(ref sum, next)) = (left, right);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref int FirstPair(ReadOnlySpan<short> inputs, ReadOnlySpan<short> matrix)
    {
        if ((uint)inputs.Length % Outputs != 0 || matrix.Length < inputs.Length * Outputs)
            throw new ArgumentException("The vector does not fit the matrix.");
        return ref Unsafe.As<short, int>(ref MemoryMarshal.GetReference(inputs));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Twice(ref int pairs, int index) => Vector256.Create(Unsafe.Add(ref pairs, index)).AsInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(ref Vector256<short> sum, Vector256<short> a, Vector256<short> b) =>
        sum = Vector256.AddSaturate(sum, ShortLanes.Scale(a, b));
}
