using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training;

/// <summary>Linear algebra on matrices whose rows are a multiple of 8 long.</summary>
internal static class Rows
{
    public static float[] Identity(int rows, int length) =>
        [.. Enumerable.Range(0, rows * length).Select(at => at / length == at % length ? 1f : 0)];

    public static float[] Transposed(ReadOnlySpan<float> matrix, int length)
    {
        float[] transposed = new float[matrix.Length];
        FloatMatrix.Transpose(matrix, transposed, matrix.Length / length, length);
        return transposed;
    }

    /// <summary>a times b, whose rows have some length.</summary>
    public static float[] Product(ReadOnlySpan<float> a, ReadOnlySpan<float> b, int length)
    {
        int inner = b.Length / length;
        float[] product = new float[a.Length / inner * length];
        FloatMatrix.AddProduct(a, inner, 1, b, product, a.Length / inner, inner, length);
        return product;
    }

    /// <summary>Makes a vector a unit one at right angles to some orthonormal rows.</summary>
    /// <returns>The length that was left of it.</returns>
    public static float Orthonormalise(Span<float> vector, ReadOnlySpan<float> rows)
    {
        // The second pass removes what rounding left in the first.
        for (int at = 0; at < 2 * rows.Length; at += vector.Length)
        {
            ReadOnlySpan<float> row = rows.Slice(at % rows.Length, vector.Length);
            FloatVector.AddScaled(vector, row, -FloatVector.Dot(vector, row));
        }

        float length = MathF.Sqrt(FloatVector.Dot(vector, vector));
        FloatVector.Scale(vector, 1 / (length + 1e-20f));
        return length;
    }

    public static float MeanOfDiagonal(float[] square, int size) => Enumerable.Range(0, size).Average(i => square[i * size + i]);

    /// <summary>Replaces b by the x for which (a + ridge) x = b, where a is a square of sums of products.</summary>
    public static void Solve(ReadOnlySpan<float> a, int size, float ridge, Span<float> b)
    {
        float[] upper = a[..(size * size)].ToArray();
        int length = b.Length / size;
        Eliminate(upper, size, ridge, b);
        for (int i = size - 1; i >= 0; i--)
        {
            for (int row = i + 1; row < size; row++)
                FloatVector.AddScaled(b.Slice(i * length, length), b[(row * length)..], -upper[i * size + row]);
            FloatVector.Scale(b.Slice(i * length, length), 1 / upper[i * size + i]);
        }
    }

    /// <summary>
    /// The first half of <see cref="Solve"/>: Gauss's elimination in place. What it leaves below the diagonal means nothing.
    /// </summary>
    public static void Eliminate(Span<float> a, int size, float ridge, Span<float> b)
    {
        int length = b.Length / size;
        for (int i = 0; i < size; i++)
        {
            float pivot = a[i * size + i] = Math.Max(a[i * size + i], 0) + ridge;
            for (int row = i + 1; row < size; row++)
            {
                float factor = -a[i * size + row] / pivot;
                int first = row / 8 * 8;
                FloatVector.AddScaled(a.Slice(row * size + first, size - first), a[(i * size + first)..], factor);
                FloatVector.AddScaled(b.Slice(row * length, length), b[(i * length)..], factor);
            }
        }
    }
}
