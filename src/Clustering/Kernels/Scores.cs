using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace OmegaK.Clustering.Kernels;

/// <summary>Loops over a point's scores against every centre, in whole groups of eight, with no branch on a score.</summary>
internal static unsafe class Scores
{
    /// <summary>How many scores one mask covers.</summary>
    public const int MaskWidth = 64;

    private const int Lanes = 8, FloatsInCacheLine = 16;

    /// <summary>scores += biases, and the least of the results.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float AddAndFindMin(Span<float> scores, ReadOnlySpan<float> biases)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(biases.Length, scores.Length - scores.Length % Lanes);
        var least = Vector256.Create(float.PositiveInfinity);
        fixed (float* score = scores, bias = biases)
        {
            for (nint i = 0; i < biases.Length; i += Lanes)
            {
                Vector256<float> sum = Vector256.Load(score + i) + Vector256.Load(bias + i);
                sum.Store(score + i);
                least = Vector256.MinNative(least, sum);
            }
        }
        Vector128<float> four = Vector128.MinNative(least.GetLower(), least.GetUpper());
        Vector128<float> two = Vector128.MinNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return float.MinNative(two[0], two[1]);
    }

    /// <summary>A bit for each of the first <see cref="MaskWidth"/> scores that is at most <paramref name="limit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ulong AtMost(ReadOnlySpan<float> scores, float limit)
    {
        ulong mask = 0;
        fixed (float* score = scores)
        {
            for (int i = 0, last = Math.Min(scores.Length, MaskWidth) - Lanes; i <= last; i += Lanes)
            {
                Vector256<float> within = Vector256.LessThanOrEqual(Vector256.Load(score + i), Vector256.Create(limit));
                mask |= (ulong)within.ExtractMostSignificantBits() << i;
            }
        }
        return mask;
    }

    /// <summary>Starts fetching a point that will be scored soon.</summary>
    public static void Prefetch(ReadOnlySpan<float> point)
    {
        fixed (float* start = point)
        {
            for (int i = 0; Sse.IsSupported && i < point.Length; i += FloatsInCacheLine)
                Sse.Prefetch0(start + i);
        }
    }
}
