using System.Runtime.Intrinsics;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Encoder.Kernels;

/// <summary>Squared distances between float vectors, for the encoder's search among many centres.</summary>
internal static class DistanceKernel
{
    /// <summary>The length of a row of <see cref="ToRows"/>, and how often <see cref="Within"/> looks at its bound.</summary>
    public const int Run = 16;

    /// <summary>The squared distance, or any part of it that passes <paramref name="bound"/>.</summary>
    public static float Within(ReadOnlySpan<float> a, ReadOnlySpan<float> b, float bound)
    {
        ReadOnlySpan<Vector256<float>> x = FloatVector.Lanes(a), y = FloatVector.Lanes(b);
        float sum = 0;
        for (int i = 1; i < x.Length && sum <= bound; i += 2)
        {
            Vector256<float> first = x[i - 1] - y[i - 1], second = x[i] - y[i];
            sum += Vector256.Sum(first * first + second * second);
        }

        return sum;
    }

    /// <summary>Where a coordinate of a row lies in a table for <see cref="ToRows"/>: rows go in eights.</summary>
    public static int Index(int row, int coordinate) => (row / 8 * Run + coordinate) * 8 + row % 8;

    /// <summary>The squared distances from a point's first <see cref="Run"/> coordinates to each row of a table.</summary>
    public static void ToRows(ReadOnlySpan<float> point, ReadOnlySpan<float> table, Span<float> distances)
    {
        point = point[..Run];
        Span<Vector256<float>> sums = FloatVector.Lanes(distances);
        for (int group = 0; group < sums.Length; group++)
        {
            ReadOnlySpan<Vector256<float>> rows = FloatVector.Lanes(table).Slice(group * Run, Run);
            Vector256<float> even = default, odd = default;
            for (int i = 0; i < Run; i += 2)
            {
                Vector256<float> first = rows[i] - Vector256.Create(point[i]);
                Vector256<float> second = rows[i + 1] - Vector256.Create(point[i + 1]);
                (even, odd) = (even + first * first, odd + second * second);
            }

            sums[group] = even + odd;
        }
    }
}
