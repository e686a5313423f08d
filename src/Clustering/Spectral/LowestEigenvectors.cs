using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering.Spectral;

/// <summary>
/// The lowest eigenpairs of a sparse Laplacian, by subspace iteration with a Chebyshev filter. It works on a block of
/// vectors, so repeated eigenvalues, which clusters cause, do not hide from it as they can from Lanczos's method.
/// </summary>
internal static class LowestEigenvectors
{
    private const int SpareVectors = 6, MaxRounds = 100, MaxDegree = 300;

    // Each round may amplify one vector over another by e to this power; much more, and the weaker is lost to rounding.
    private const double LogGain = 8;

    // A residual must be this small beside the block's highest eigenvalue, or else down at the level of rounding.
    private const double Tolerance = 1e-4, Rounding = 1e-10;

    public static (double[] Values, double[][] Vectors) Of(
        LaplacianMatrix matrix, int count, SeededRandom random, Workers workers)
    {
        int width = Math.Min(matrix.Size, count + Math.Max(SpareVectors, count / 4));
        double[][] block = [.. matrix.NullVectors().Take(width)];
        if (block.Length >= count)
            return (new double[count], block[..count]);

        block = [.. block, .. Enumerable.Range(block.Length, width - block.Length).Select(_ => Noise(matrix.Size, random))];
        for (int round = 0; ; round++)
        {
            Vectors.Orthonormalise(block);
            (double[] values, block, double[] residuals) = RayleighRitz(matrix, block, workers);
            if (residuals[..count].Max() <= Tolerance * values[^1] + Rounding * matrix.Bound || round == MaxRounds)
                return ([.. values[..count].Select(value => Math.Max(0, value))], block[..count]);
            block = Filter(matrix, block, values[^1], workers);
        }
    }

    /// <summary>The best approximations to eigenvectors within the block's span, lowest first, and how far off each is.</summary>
    private static (double[] Values, double[][] Vectors, double[] Residuals) RayleighRitz(
        LaplacianMatrix matrix, double[][] block, Workers workers)
    {
        int width = block.Length;
        double[] product = new double[width * matrix.Size];
        matrix.Apply(Interleave(block), width, gain: 1, shift: 0, keep: 0, product, workers);
        double[][] images = Separate(product, width);
        double[] projected = workers.Map(width * width, entry =>
            Vectors.Dot(block[Math.Min(entry / width, entry % width)], images[Math.Max(entry / width, entry % width)]));

        (double[] values, double[][] rotation) = SymmetricEigen.OfCovariance(projected, width);
        Array.Reverse(values);
        Array.Reverse(rotation);
        double[][] vectors = workers.Map(width, i => Matrices.Combine(block, rotation[i]));
        return (values, vectors, workers.Map(width, i =>
        {
            double[] residual = Matrices.Combine(images, rotation[i]);
            Vectors.AddScaled(vectors[i], -values[i], residual);
            return Math.Sqrt(Vectors.Dot(residual, residual));
        }));
    }

    /// <summary>Applies the polynomial that stays within ±1 from <paramref name="cut"/> up, and grows fastest below it.</summary>
    private static double[][] Filter(LaplacianMatrix matrix, double[][] block, double cut, Workers workers)
    {
        double top = matrix.Bound, bottom = Math.Min(cut, 0.9 * top), middle = (top + bottom) / 2, reach = (top - bottom) / 2;
        int degree = (int)Math.Clamp(LogGain / Math.Acosh(middle / reach), 1, MaxDegree);
        double[] current = Interleave(block), previous = new double[current.Length];
        for (int step = 0; step < degree; step++)
        {
            matrix.Apply(current, block.Length, (step == 0 ? 1 : 2) / reach, middle, keep: -1, previous, workers);
            (current, previous) = (previous, current);
        }
        return Separate(current, block.Length);
    }

    private static double[] Interleave(double[][] vectors) =>
        [.. Enumerable.Range(0, vectors.Length * vectors[0].Length).Select(i => vectors[i % vectors.Length][i / vectors.Length])];

    private static double[][] Separate(double[] block, int width) =>
        [.. Enumerable.Range(0, width)
            .Select(j => Enumerable.Range(0, block.Length / width).Select(i => block[i * width + j]).ToArray())];

    private static double[] Noise(int size, SeededRandom random) =>
        [.. Enumerable.Range(0, size).Select(_ => random.NextGaussian())];
}
