using OmegaK.Clustering;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training;

/// <summary>Deals blocks out to new flats by the paper's method, (ω,k)-means.</summary>
internal static class FirstLabels
{
    /// <param name="blocks">Placed on the flat that they share so far.</param>
    /// <param name="axes">How many of their leading coordinates to look at.</param>
    public static IReadOnlyList<int> Of(IReadOnlyList<BlockSample> blocks, int axes, int k, int seed)
    {
        // Bits grow with the logarithm of a block's size, so its direction matters more than its length.
        float[] directions = new float[blocks.Count * axes];
        for (int row = 0; row < blocks.Count; row++)
        {
            ReadOnlySpan<float> point = blocks[row].Coordinates.AsSpan(0, axes);
            FloatVector.AddScaled(directions.AsSpan(row * axes, axes), point, 1 / MathF.Sqrt(FloatVector.Dot(point, point) + 1));
        }

        var method = new OmegaKMeans(k, Weights.Dimensions(1, 6))
        {
            ThroughOrigin = true,
            Seed = seed,
            MaxIterations = 12,
            Restarts = 1,
            Threads = 1,
        };
        return method.Fit(new Points(directions, axes)).Labels;
    }
}
