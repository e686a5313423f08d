using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Clustering.Kernels;

/// <summary>Loops over one or two vectors. Points are single precision; all that is summed from them is double.</summary>
internal static class Vectors
{
    /// <summary>Whether one vector holds what two of the usual ones do, lane for lane, so that sums round the same way.</summary>
    private static bool HasWideDoubles => Vector512.IsHardwareAccelerated && Vector<float>.Count == Vector512<double>.Count;

    public static double SquaredDistance(ReadOnlySpan<float> point, ReadOnlySpan<double> other)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(other.Length, point.Length);
        Vector<double> lowSum = default, highSum = default;
        int i = 0;
        if (HasWideDoubles)
        {
            Vector512<double> both = default;
            for (; i <= point.Length - Vector512<double>.Count; i += Vector512<double>.Count)
            {
                Vector512<double> offset = Widen(point, i) - Vector512.LoadUnsafe(in MemoryMarshal.GetReference(other), (nuint)i);
                both += offset * offset;
            }
            (lowSum, highSum) = (both.GetLower().AsVector(), both.GetUpper().AsVector());
        }
        for (; i <= point.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector.Widen(Load(point, i), out Vector<double> low, out Vector<double> high);
            low -= Load(other, i);
            high -= Load(other, i + Vector<double>.Count);
            lowSum += low * low;
            highSum += high * high;
        }
        double sum = Vector.Sum(lowSum + highSum);
        for (; i < point.Length; i++)
            sum += (point[i] - other[i]) * (point[i] - other[i]);
        return sum;
    }

    public static double SquaredDistance(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
            sum += (left[i] - right[i]) * (left[i] - right[i]);
        return sum;
    }

    /// <summary>A length rounded up to whole vectors.</summary>
    public static int Whole(int length) => (length + Vector<double>.Count - 1) & -Vector<double>.Count;

    /// <summary>The squared distances from a place of points that are stored by coordinate, each in whole vectors.</summary>
    public static void SquaredDistances(ReadOnlySpan<double> columns, ReadOnlySpan<double> place, Span<double> squares)
    {
        int width = columns.Length / place.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(width, Whole(width));
        ArgumentOutOfRangeException.ThrowIfLessThan(squares.Length, width);
        for (int i = 0; i < width; i += Vector<double>.Count)
        {
            Vector<double> sum = default;
            for (int j = 0; j < place.Length; j++)
            {
                Vector<double> offset = Load(columns, j * width + i) - new Vector<double>(place[j]);
                sum += offset * offset;
            }
            Store(sum, squares, i);
        }
    }

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);
        Vector<double> sums = default;
        int i = 0;
        for (; i <= left.Length - Vector<double>.Count; i += Vector<double>.Count)
            sums += Load(left, i) * Load(right, i);
        double sum = Vector.Sum(sums);
        for (; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>sum += point.</summary>
    public static void Add(ReadOnlySpan<float> point, Span<double> sum)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(sum.Length, point.Length);
        int i = 0;
        for (; HasWideDoubles && i <= point.Length - Vector512<double>.Count; i += Vector512<double>.Count)
            (Widen(point, i) + Vector512.LoadUnsafe(in sum[i])).StoreUnsafe(ref sum[i]);
        for (; i <= point.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector.Widen(Load(point, i), out Vector<double> low, out Vector<double> high);
            Store(low + Load<double>(sum, i), sum, i);
            Store(high + Load<double>(sum, i + Vector<double>.Count), sum, i + Vector<double>.Count);
        }
        for (; i < point.Length; i++)
            sum[i] += point[i];
    }

    /// <summary>sum += scale × vector.</summary>
    public static void AddScaled(ReadOnlySpan<double> vector, double scale, Span<double> sum)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(sum.Length, vector.Length);
        int i = 0;
        for (; i <= vector.Length - Vector<double>.Count; i += Vector<double>.Count)
            Store(Load<double>(sum, i) + Load(vector, i) * scale, sum, i);
        for (; i < vector.Length; i++)
            sum[i] += vector[i] * scale;
    }

    /// <summary>offset = point - centre.</summary>
    public static void Subtract(ReadOnlySpan<float> point, ReadOnlySpan<double> centre, Span<double> offset)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(centre.Length, point.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(offset.Length, point.Length);
        int i = 0;
        for (; i <= point.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector.Widen(Load(point, i), out Vector<double> low, out Vector<double> high);
            Store(low - Load(centre, i), offset, i);
            Store(high - Load(centre, i + Vector<double>.Count), offset, i + Vector<double>.Count);
        }
        for (; i < point.Length; i++)
            offset[i] = point[i] - centre[i];
    }

    public static void Scale(Span<double> vector, double scale)
    {
        int i = 0;
        for (; i <= vector.Length - Vector<double>.Count; i += Vector<double>.Count)
            Store(Load<double>(vector, i) * scale, vector, i);
        for (; i < vector.Length; i++)
            vector[i] *= scale;
    }

    /// <summary>sum += the square of each entry.</summary>
    public static void AddSquares(ReadOnlySpan<double> vector, Span<double> sum)
    {
        for (int i = 0; i < vector.Length; i++)
            sum[i] += vector[i] * vector[i];
    }

    /// <summary>Turns the two halves of <paramref name="rows"/>, each of whole vectors, in the plane that they span.</summary>
    public static void Turn(Span<double> rows, double cos, double sin)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(rows.Length % (2 * Vector<double>.Count), 0);
        for (int i = 0, half = rows.Length / 2; i < half; i += Vector<double>.Count)
        {
            Vector<double> first = Load<double>(rows, i), second = Load<double>(rows, half + i);
            Store(first * cos + second * sin, rows, i);
            Store(second * cos - first * sin, rows, half + i);
        }
    }

    /// <summary>Scales a vector in place to length 1, unless it is 0, and returns it.</summary>
    public static double[] Normalised(double[] vector)
    {
        if (Dot(vector, vector) is > 0 and double square)
            Scale(vector, 1 / Math.Sqrt(square));
        return vector;
    }

    /// <summary>Gram-Schmidt in place, from the first vector on.</summary>
    public static void Orthonormalise(double[][] vectors)
    {
        for (int i = 0; i < vectors.Length; i++)
        {
            // The second pass removes what rounding left of a vector that lay almost within the span of those before it.
            for (int pass = 0; pass < 2; pass++)
            {
                for (int j = 0; j < i; j++)
                    AddScaled(vectors[j], -Dot(vectors[j], vectors[i]), vectors[i]);
                Normalised(vectors[i]);
            }
        }
    }

    /// <summary>distances = square + squares + products, in whole vectors, and 0 where that is only rounding.</summary>
    public static void CompleteSquares(
        ReadOnlySpan<double> products, double square, ReadOnlySpan<double> squares, Span<double> distances)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(squares.Length, products.Length - products.Length % Vector<double>.Count);
        ArgumentOutOfRangeException.ThrowIfNotEqual(distances.Length, squares.Length);
        for (int i = 0; i < squares.Length; i += Vector<double>.Count)
        {
            Vector<double> both = Load(squares, i) + new Vector<double>(square), distance = both + Load(products, i);
            Store(distance & Vector.GreaterThan<double>(distance, both * 1e-15), distances, i);
        }
    }

    public static int IndexOfMax(ReadOnlySpan<double> values)
    {
        int best = 0;
        for (int i = 1; i < values.Length; i++)
            best = values[i] > values[best] ? i : best;
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Widen(ReadOnlySpan<float> values, int index) =>
        Vector512.WidenLower(Vector256.LoadUnsafe(in MemoryMarshal.GetReference(values), (nuint)index).ToVector512Unsafe());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Load<T>(ReadOnlySpan<T> values, int index) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(Vector<T> vector, Span<T> values, int index) =>
        vector.StoreUnsafe(ref MemoryMarshal.GetReference(values), (nuint)index);
}
