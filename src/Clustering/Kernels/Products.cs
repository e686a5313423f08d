using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Clustering.Kernels;

/// <summary>
/// Matrix products in float or double. Matrices are row-major, and the rows of the right factor and of the product are
/// padded to <see cref="Padded{T}"/> columns. Each entry is summed in the same order at every vector width.
/// </summary>
internal static unsafe class Products
{
    // Six rows by two vectors make twelve sums, which with the three operands fill AVX2's sixteen registers.
    private const int TileRows = 6;

    public static int Padded<T>(int columns) => (columns + TileColumns<T>() - 1) / TileColumns<T>() * TileColumns<T>();

    /// <summary>product = left × right, where left has <paramref name="inner"/> columns.</summary>
    public static void Multiply<T>(ReadOnlySpan<T> left, int inner, ReadOnlySpan<T> right, Span<T> product) where T : unmanaged
    {
        int rows = left.Length / inner, width = right.Length / inner;
        ArgumentOutOfRangeException.ThrowIfNotEqual(width, Padded<T>(width));
        product[..(rows * width)].Clear();
        fixed (T* a = left, b = right, c = product)
        {
            for (int row = 0; row < rows; row += TileRows)
                AddTiles(a + row * inner, inner, 1, rows - row, b, inner, c + row * width, 0, width);
        }
    }

    /// <summary>scatter += rowsᵀ × rows, on and above the diagonal. What lies below it is left undefined.</summary>
    public static void AddScatter(ReadOnlySpan<double> rows, int dimension, Span<double> scatter)
    {
        int width = Padded<double>(dimension), count = rows.Length / width, step = TileColumns<double>();
        ArgumentOutOfRangeException.ThrowIfLessThan(scatter.Length, dimension * width);
        fixed (double* a = rows, c = scatter)
        {
            for (int row = 0; row < dimension; row += TileRows)
                AddTiles(a + row, 1, width, dimension - row, a, count, c + row * width, row / step * step, width);
        }
    }

    private static int TileColumns<T>() => 2 * Vector<T>.Count;

    /// <summary>One row of tiles from a column on: of 512 bits while they fit and the CPU has them, then the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTiles<T>(T* a, nint rowStep, nint innerStep, int rows, T* b, int inner, T* c, int column, int width)
        where T : unmanaged
    {
        for (; Vector512.IsHardwareAccelerated && column + 2 * Vector512<T>.Count <= width; column += 2 * Vector512<T>.Count)
            AddTile<T, Vector512<T>, WideLanes<T>>(a, rowStep, innerStep, rows, b + column, inner, c + column, width);
        for (; column < width; column += TileColumns<T>())
            AddTile<T, Vector<T>, UsualLanes<T>>(a, rowStep, innerStep, rows, b + column, inner, c + column, width);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTile<T, TVector, TLanes>(
        T* a, nint rowStep, nint innerStep, int rows, T* b, int inner, T* c, nint width)
        where T : unmanaged
        where TVector : struct
        where TLanes : struct, ILanes<T, TVector>
    {
        // Rows past the matrix's end repeat its last one, and their sums are dropped.
        nint last = rows - 1, row1 = Math.Min(1, last) * rowStep, row2 = Math.Min(2, last) * rowStep;
        nint row3 = Math.Min(3, last) * rowStep, row4 = Math.Min(4, last) * rowStep, row5 = Math.Min(5, last) * rowStep;
        TVector low0 = default, low1 = default, low2 = default, low3 = default, low4 = default, low5 = default;
        TVector high0 = default, high1 = default, high2 = default, high3 = default, high4 = default, high5 = default;
        for (; inner > 0; inner--, a += innerStep, b += width)
        {
            TVector low = TLanes.Load(b), high = TLanes.Load(b + TLanes.Count);
            Accumulate(TLanes.Repeat(a[0]), low, high, ref low0, ref high0);
            Accumulate(TLanes.Repeat(a[row1]), low, high, ref low1, ref high1);
            Accumulate(TLanes.Repeat(a[row2]), low, high, ref low2, ref high2);
            Accumulate(TLanes.Repeat(a[row3]), low, high, ref low3, ref high3);
            Accumulate(TLanes.Repeat(a[row4]), low, high, ref low4, ref high4);
            Accumulate(TLanes.Repeat(a[row5]), low, high, ref low5, ref high5);
        }
        AddRow(true, low0, high0, c);
        AddRow(rows > 1, low1, high1, c + width);
        AddRow(rows > 2, low2, high2, c + 2 * width);
        AddRow(rows > 3, low3, high3, c + 3 * width);
        AddRow(rows > 4, low4, high4, c + 4 * width);
        AddRow(rows > 5, low5, high5, c + 5 * width);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Accumulate(TVector scale, TVector low, TVector high, ref TVector lowSum, ref TVector highSum)
        {
            lowSum = TLanes.MultiplyAdd(scale, low, lowSum);
            highSum = TLanes.MultiplyAdd(scale, high, highSum);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void AddRow(bool exists, TVector low, TVector high, T* row)
        {
            if (!exists)
                return;
            TLanes.AddTo(row, low);
            TLanes.AddTo(row + TLanes.Count, high);
        }
    }
}
