using OmegaK.Clustering;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Training;

/// <summary>Deals blocks coded on the plain flat out to new flats, by k-means on where their residual's energy lies.</summary>
internal static class FirstLabels
{
    private const int Grid = 8, FeatureCount = 10;

    public static IReadOnlyList<int> Of(IReadOnlyList<BlockSample> blocks, Axes axes, int k, int seed)
    {
        float[] features = new float[blocks.Count * FeatureCount];
        for (int row = 0; row < blocks.Count; row++)
            Describe(blocks[row].Coordinates, axes.Frequencies, features.AsSpan(row * FeatureCount, FeatureCount));
        return new KMeans(k) { Seed = seed, MaxIterations = 20, Restarts = 1 }.Fit(new Points(features, FeatureCount)).Labels;
    }

    /// <summary>The residual's direction, position, amount, colour and fineness.</summary>
    private static void Describe(float[] residual, ReadOnlySpan<Frequency> frequencies, Span<float> features)
    {
        Span<float> luma = stackalloc float[Grid * Grid];
        float energy = 0;
        for (int axis = 0; axis < StoredFlat.Head; axis++)
        {
            (byte plane, byte u, byte v, _) = frequencies[axis];
            float squared = residual[axis] * residual[axis];
            energy += squared;
            features[plane > 0 ? 4 + plane : u + v > 4 ? 7 : u + v < 2 ? 8 : 9] += squared;
            if (plane > 0 || u >= Grid || v >= Grid)
                continue;
            Waves waves = Axes.At(0).Waves;
            for (int at = 0; at < luma.Length; at++)
                luma[at] += residual[axis] * waves.At(v, at / Grid) * waves.At(u, at % Grid) / (1 << (2 * Waves.Bits));
        }

        for (int i = 5; i < FeatureCount; i++)
            features[i] /= energy + 1;
        features[4] = 0.25f * MathF.Log(1 + energy);
        DescribeShape(luma, features);
    }

    private static void DescribeShape(ReadOnlySpan<float> luma, Span<float> features)
    {
        float slopes = 0.3f, mass = 0.3f;
        for (int y = 0; y + 1 < Grid; y++)
        {
            for (int x = 0; x + 1 < Grid; x++)
            {
                float a = luma[y * Grid + x], b = luma[y * Grid + x + 1];
                float c = luma[(y + 1) * Grid + x], d = luma[(y + 1) * Grid + x + 1];
                float across = b - a + d - c, down = c - a + d - b, weight = a * a + b * b + c * c + d * d;
                (slopes, mass) = (slopes + across * across + down * down, mass + weight);
                features[0] += 2 * (across * across - down * down);
                features[1] += 4 * across * down;
                features[2] += 3.5f * weight * (x - 3) / Grid;
                features[3] += 3.5f * weight * (y - 3) / Grid;
            }
        }

        (features[0], features[1], features[2], features[3]) =
            (features[0] / slopes, features[1] / slopes, features[2] / mass, features[3] / mass);
    }
}
