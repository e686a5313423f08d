using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering.Spectral;

/// <summary>
/// The lowest eigenpairs of a sparse Laplacian, by Knyazev's LOBPCG: each round takes the best vectors in the span of the last
/// ones, their last steps and their corrections by multigrid. It works on a block of vectors, so repeated eigenvalues, which
/// clusters cause, do not hide from it as they can from Lanczos's method.
/// </summary>
internal static class LowestEigenvectors
{
    private const int SpareVectors = 3, MaxRounds = 200;

    // A residual must be this small beside the block's highest eigenvalue, or else down at the level of rounding.
    private const double Tolerance = 1e-4, Rounding = 1e-10;

    public static (double[] Values, double[][] Vectors) Of(
        LaplacianMatrix matrix, int count, SeededRandom random, Workers workers)
    {
        int width = Math.Min(matrix.Size, count + Math.Max(SpareVectors, count / 4));
        double[][] block = [.. matrix.NullVectors().Take(width)];
        if (block.Length >= count)
            return (new double[count], block[..count]);

        var multigrid = new Multigrid(matrix.Graph);
        double[][] images = Images(matrix, block, workers);
        double[][] fresh = [.. Enumerable.Range(block.Length, width - block.Length).Select(_ => Noise(matrix.Size, random))];
        for (int round = 0; ; round++)
        {
            int kept = block.Length;
            double[][] basis = Extended(block, fresh), products = [.. images, .. Images(matrix, basis[kept..], workers)];
            (double[] values, double[][] mixes) = RayleighRitz(basis, products, width, workers);
            block = workers.Map(width, i => Matrices.Combine(basis, mixes[i]));
            images = workers.Map(width, i => Matrices.Combine(products, mixes[i]));

            double[][] residuals = [.. images.Select(image => image.ToArray())];
            workers.For(width, i => Vectors.AddScaled(block[i], -values[i], residuals[i]));
            double enough = Tolerance * values[^1] + Rounding * matrix.Bound;
            int[] open = [.. Enumerable.Range(0, width).Where(i => Math.Sqrt(Vectors.Dot(residuals[i], residuals[i])) > enough)];
            if (!open.Any(i => i < count) || basis.Length == kept || round == MaxRounds)
                return ([.. values[..count].Select(value => Math.Max(0, value))], block[..count]);
            fresh = [.. Corrections(matrix, multigrid, [.. open.Select(i => residuals[i])], workers),
                .. workers.Map(round > 0 ? open.Length : 0, i => Matrices.Combine(basis[kept..], mixes[open[i]][kept..]))];
        }
    }

    /// <summary>An orthonormal basis, continued by what each fresh vector adds to it beyond rounding.</summary>
    private static double[][] Extended(double[][] known, double[][] fresh)
    {
        const double Nothing = 1e-26, NeedsAnotherPass = 1e-6;
        List<double[]> basis = [.. known];
        foreach (double[] vector in fresh)
        {
            double left;
            do
            {
                Vectors.Normalised(vector);
                basis.ForEach(other => Vectors.AddScaled(other, -Vectors.Dot(other, vector), vector));
                left = Vectors.Dot(vector, vector);
            }
            while (left is > Nothing and < NeedsAnotherPass && basis.Count < vector.Length);
            if (left >= NeedsAnotherPass)
                basis.Add(Vectors.Normalised(vector));
        }
        return [.. basis];
    }

    /// <summary>The best approximations to eigenpairs within a basis's span, lowest first, as mixes of the basis.</summary>
    private static (double[] Values, double[][] Mixes) RayleighRitz(
        double[][] basis, double[][] images, int count, Workers workers)
    {
        int size = basis.Length;
        double[] projected = new double[size * size];
        workers.For(size, i =>
        {
            for (int j = 0; j <= i; j++)
                projected[i * size + j] = projected[j * size + i] = Vectors.Dot(basis[i], images[j]);
        });
        (double[] values, double[][] mixes) = new Tridiagonal(projected, size).Solve(size);
        return ([.. Enumerable.Reverse(values).Take(count)], [.. Enumerable.Reverse(mixes).Take(count)]);
    }

    private static double[][] Images(LaplacianMatrix matrix, double[][] vectors, Workers workers)
    {
        double[] product = new double[vectors.Length * matrix.Size];
        matrix.AddProduct(Interleave(vectors, matrix.Size), vectors.Length, gain: 1, product, workers);
        return Separate(product, vectors.Length, matrix.Size);
    }

    private static double[][] Corrections(LaplacianMatrix matrix, Multigrid multigrid, double[][] residuals, Workers workers)
    {
        double[] solution = new double[residuals.Length * matrix.Size];
        multigrid.Improve(solution, isZero: true, Interleave(residuals, matrix.Size, matrix.Scales), residuals.Length, workers);
        return Separate(solution, residuals.Length, matrix.Size, matrix.Scales);
    }

    private static double[] Interleave(double[][] vectors, int size, double[]? divisors = null)
    {
        double[] block = new double[vectors.Length * size];
        for (int i = 0, place = 0; i < size; i++)
        {
            foreach (double[] vector in vectors)
                block[place++] = divisors is null ? vector[i] : vector[i] / divisors[i];
        }
        return block;
    }

    private static double[][] Separate(double[] block, int width, int size, double[]? divisors = null)
    {
        double[][] vectors = [.. Enumerable.Range(0, width).Select(_ => new double[size])];
        for (int i = 0, place = 0; i < size; i++)
        {
            foreach (double[] vector in vectors)
                vector[i] = divisors is null ? block[place++] : block[place++] / divisors[i];
        }
        return vectors;
    }

    private static double[] Noise(int size, SeededRandom random) =>
        [.. Enumerable.Range(0, size).Select(_ => random.NextGaussian())];
}
