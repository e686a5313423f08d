using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>The inner loop of the Adam optimiser.</summary>
internal static class AdamKernel
{
    public const float MeanRate = 0.1f, SquareRate = 0.01f;

    /// <summary>Updates the running moments, and replaces each gradient by its mean over its root mean square.</summary>
    /// <param name="gradients">The gradients, then the directions.</param>
    /// <param name="means">The gradients' running means.</param>
    /// <param name="squares">Their running mean squares.</param>
    /// <param name="floor">Gradients well under this are not scaled up.</param>
    public static void Normalise(Span<float> gradients, Span<float> means, Span<float> squares, float floor)
    {
        Span<Vector256<float>> gradient = FloatVector.Lanes(gradients);
        Span<Vector256<float>> mean = FloatVector.Lanes(means), square = FloatVector.Lanes(squares);

        // Keeps the moments of unused weights from fading into denormal numbers, which are very slow.
        Vector256<float> tiny = Vector256.Create(1e-15f);
        for (int i = 0; i < gradient.Length; i++)
        {
            Vector256<float> g = gradient[i] + tiny;
            mean[i] += (g - mean[i]) * MeanRate;
            square[i] += (g * g - square[i]) * SquareRate;
            gradient[i] = mean[i] / (Vector256.Sqrt(square[i]) + Vector256.Create(floor));
        }
    }
}
