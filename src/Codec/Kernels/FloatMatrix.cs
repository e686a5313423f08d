using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Products of row-major float matrices, for the encoder and the trainer. Sums run in a fixed order.</summary>
internal static class FloatMatrix
{
    /// <summary>c (m×n) = a (m×k) · b (k×n), where n is a multiple of 8.</summary>
    public static void Multiply(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> c, int m, int k, int n)
    {
        c[..(m * n)].Clear();
        AddProduct(a, k, 1, b, c, m, k, n);
    }

    /// <summary>c (m×n) += the transpose of a (k×m) · b (k×n), where n is a multiple of 8.</summary>
    public static void AddTransposedProduct(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> c, int m, int k, int n)
    {
        // Few enough rows at a time for both factors to stay in the cache.
        const int Rows = 128;
        for (int first = 0; first < k; first += Rows)
        {
            int rows = Math.Min(Rows, k - first);
            AddProduct(a[(first * m)..], 1, m, b[(first * n)..], c, m, rows, n);
        }
    }

    /// <summary>
    /// Adds the dot product of each row with each up to itself to a square table. Rows are a multiple of 8 long.
    /// </summary>
    public static void AddRowProducts(ReadOnlySpan<float> matrix, int rows, Span<double> products)
    {
        nuint length = (nuint)(matrix.Length / rows / 8 * 8);
        ref float first = ref MemoryMarshal.GetReference(matrix);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j <= i; j += 4)
            {
                ref float row = ref Unsafe.Add(ref first, (nuint)i * length), a = ref Unsafe.Add(ref first, (nuint)j * length);
                ref float b = ref Unsafe.Add(ref first, (nuint)Math.Min(j + 1, i) * length);
                ref float c = ref Unsafe.Add(ref first, (nuint)Math.Min(j + 2, i) * length);
                ref float d = ref Unsafe.Add(ref first, (nuint)Math.Min(j + 3, i) * length);
                Vector256<float> s0 = default, s1 = default, s2 = default, s3 = default;
                for (nuint at = 0; at < length; at += 8)
                {
                    Vector256<float> x = Vector256.LoadUnsafe(ref row, at);
                    s0 = Vector256.MultiplyAddEstimate(x, Vector256.LoadUnsafe(ref a, at), s0);
                    s1 = Vector256.MultiplyAddEstimate(x, Vector256.LoadUnsafe(ref b, at), s1);
                    s2 = Vector256.MultiplyAddEstimate(x, Vector256.LoadUnsafe(ref c, at), s2);
                    s3 = Vector256.MultiplyAddEstimate(x, Vector256.LoadUnsafe(ref d, at), s3);
                }

                ReadOnlySpan<float> sums = [Vector256.Sum(s0), Vector256.Sum(s1), Vector256.Sum(s2), Vector256.Sum(s3)];
                for (int k = j; k <= Math.Min(j + 3, i); k++)
                    products[i * rows + k] += sums[k - j];
            }
        }
    }

    public static void Transpose(ReadOnlySpan<float> matrix, Span<float> transposed, int rows, int columns)
    {
        for (int column = 0; column < columns; column++)
        {
            Span<float> line = transposed.Slice(column * rows, rows);
            for (int row = 0, at = column; row < line.Length; row++, at += columns)
                line[row] = matrix[at];
        }
    }

    /// <summary>
    /// c (m×n) += a (m×k) · b (k×n), where a's rows and columns are any distance apart, and n is a multiple of 8.
    /// </summary>
    public static void AddProduct(
        ReadOnlySpan<float> a, int aRow, int aColumn, ReadOnlySpan<float> b, Span<float> c, int m, int k, int n)
    {
        if (n % 8 != 0 || a.Length <= (m - 1) * aRow + (k - 1) * aColumn || b.Length < k * n || c.Length < m * n)
            throw new ArgumentException("The matrices do not fit each other.");
        for (int column = 0; column < n; column += 16)
        {
            ref float right = ref Unsafe.Add(ref MemoryMarshal.GetReference(b), column);

            // A last strip of 8 columns is worked out twice over, and stored once.
            nuint second = column + 8 < n ? 8u : 0u;
            int row = 0;
            for (; Vector512.IsHardwareAccelerated && second != 0 && row + 8 <= m; row += 8)
            {
                ref float left = ref Unsafe.Add(ref MemoryMarshal.GetReference(a), row * aRow);
                WideTile(ref left, aRow, aColumn, ref right, ref c[row * n + column], k, n);
            }

            for (; row < m; row += 4)
            {
                ref float left = ref Unsafe.Add(ref MemoryMarshal.GetReference(a), row * aRow);
                Tile(ref left, aRow, aColumn, ref right, second, ref c[row * n + column], Math.Min(4, m - row), k, n);
            }
        }
    }

    private static void Tile(
        ref float a, nint aRow, nint aColumn, ref float b, nuint second, ref float c, int rows, int k, nint n)
    {
        Vector256<float> s00 = default, s01 = default, s10 = default, s11 = default;
        Vector256<float> s20 = default, s21 = default, s30 = default, s31 = default;
        nint row1 = Math.Min(1, rows - 1) * aRow, row2 = Math.Min(2, rows - 1) * aRow, row3 = (rows - 1) * aRow;
        for (; k > 0; k--, a = ref Unsafe.Add(ref a, aColumn), b = ref Unsafe.Add(ref b, n))
        {
            Vector256<float> b0 = Vector256.LoadUnsafe(ref b), b1 = Vector256.LoadUnsafe(ref b, second);
            Vector256<float> x = Vector256.Create(a);
            s00 = Vector256.MultiplyAddEstimate(x, b0, s00);
            s01 = Vector256.MultiplyAddEstimate(x, b1, s01);
            x = Vector256.Create(Unsafe.Add(ref a, row1));
            s10 = Vector256.MultiplyAddEstimate(x, b0, s10);
            s11 = Vector256.MultiplyAddEstimate(x, b1, s11);
            x = Vector256.Create(Unsafe.Add(ref a, row2));
            s20 = Vector256.MultiplyAddEstimate(x, b0, s20);
            s21 = Vector256.MultiplyAddEstimate(x, b1, s21);
            x = Vector256.Create(Unsafe.Add(ref a, row3));
            s30 = Vector256.MultiplyAddEstimate(x, b0, s30);
            s31 = Vector256.MultiplyAddEstimate(x, b1, s31);
        }

        AddTo(ref c, second, s00, s01);
        if (rows > 1)
            AddTo(ref Unsafe.Add(ref c, n), second, s10, s11);
        if (rows > 2)
            AddTo(ref Unsafe.Add(ref c, 2 * n), second, s20, s21);
        if (rows > 3)
            AddTo(ref Unsafe.Add(ref c, 3 * n), second, s30, s31);
    }

    /// <summary>Eight rows of 16 columns. Each sum takes its terms in the same order as in <see cref="Tile"/>.</summary>
    private static void WideTile(ref float a, nint aRow, nint aColumn, ref float b, ref float c, int k, nint n)
    {
        Vector512<float> s0 = default, s1 = default, s2 = default, s3 = default;
        Vector512<float> s4 = default, s5 = default, s6 = default, s7 = default;
        nint aThree = 3 * aRow;
        for (; k > 0; k--, a = ref Unsafe.Add(ref a, aColumn), b = ref Unsafe.Add(ref b, n))
        {
            Vector512<float> right = Vector512.LoadUnsafe(ref b);
            AddFour(ref a, aRow, aThree, right, ref s0, ref s1, ref s2, ref s3);
            AddFour(ref Unsafe.Add(ref a, 4 * aRow), aRow, aThree, right, ref s4, ref s5, ref s6, ref s7);
        }

        foreach (Vector512<float> sums in (ReadOnlySpan<Vector512<float>>)[s0, s1, s2, s3, s4, s5, s6, s7])
        {
            (Vector512.LoadUnsafe(ref c) + sums).StoreUnsafe(ref c);
            c = ref Unsafe.Add(ref c, n);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFour(
        ref float a, nint row, nint threeRows, Vector512<float> right,
        ref Vector512<float> s0, ref Vector512<float> s1, ref Vector512<float> s2, ref Vector512<float> s3)
    {
        s0 = Vector512.MultiplyAddEstimate(Vector512.Create(a), right, s0);
        s1 = Vector512.MultiplyAddEstimate(Vector512.Create(Unsafe.Add(ref a, row)), right, s1);
        s2 = Vector512.MultiplyAddEstimate(Vector512.Create(Unsafe.Add(ref a, 2 * row)), right, s2);
        s3 = Vector512.MultiplyAddEstimate(Vector512.Create(Unsafe.Add(ref a, threeRows)), right, s3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(ref float row, nuint second, Vector256<float> left, Vector256<float> right)
    {
        (Vector256.LoadUnsafe(ref row) + left).StoreUnsafe(ref row);
        if (second != 0)
            (Vector256.LoadUnsafe(ref row, second) + right).StoreUnsafe(ref row, second);
    }
}
