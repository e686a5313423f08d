using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering;

/// <summary>Reduces dimension by a random matrix, which keeps distances roughly as they are.</summary>
public static class RandomProjection
{
    /// <summary>Projects the centred points, scaled so that each squared distance is unchanged on average.</summary>
    public static Points Apply(Points points, int dimension, ProjectionRule rule = ProjectionRule.Gaussian, int seed = 0)
    {
        ArgumentNullException.ThrowIfNull(points);
        var random = new SeededRandom(seed);
        double[][] rows = [.. Enumerable.Range(0, Require.AtLeast(dimension, 1))
            .Select(_ => Row(points.Dimension, rule, random))];
        Array.ForEach(rows, row => Vectors.Scale(row, 1 / Math.Sqrt(dimension)));
        return Flat.Wrap([.. points.Mean], rows).Coordinates(points);
    }

    /// <summary>
    /// A dimension that, by the Johnson-Lindenstrauss lemma, can keep all squared distances within a distortion.
    /// </summary>
    /// <param name="count">The number of points.</param>
    /// <param name="distortion">Above 0 and below 1: 0.1 for ±10%.</param>
    public static int SafeDimension(int count, double distortion)
    {
        Require.Positive(distortion);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(distortion, 1);
        double bound = 4 * Math.Log(Require.AtLeast(count, 1)) / (Math.Pow(distortion, 2) / 2 - Math.Pow(distortion, 3) / 3);
        return Math.Max(1, (int)Math.Ceiling(bound));
    }

    private static double[] Row(int length, ProjectionRule rule, SeededRandom random)
    {
        double[] row = [.. Enumerable.Range(0, length).Select(_ => rule switch
        {
            ProjectionRule.Signs => 2 * random.Next(2) - 1,
            ProjectionRule.Sparse => random.Next(6) switch { 0 => Math.Sqrt(3), 1 => -Math.Sqrt(3), _ => 0 },
            _ => random.NextGaussian(),
        })];
        if (rule == ProjectionRule.Gaussian)
            Vectors.Scale(Vectors.Normalised(row), Math.Sqrt(length));
        return row;
    }
}
