using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Mixtures;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering.Agglomeration;

/// <summary>Whether two groups are two clusters. A skewed or curved one is described better in parts, and is one still.</summary>
internal static class Gap
{
    /// <summary>The halves of an even spread have a width of √3, and those of a peak less.</summary>
    public const double Least = 2;

    // Two flats cross if each has, in some direction, all but this share of their summed variance.
    private const double Thin = 0.02;

    // Fewer points than this line up by chance, and a width among n points is shrunk by n / (n + this).
    private const int Few = 8;

    /// <summary>
    /// The distance between the centres over the sum of the standard deviations, in Fisher's direction. It is infinite for
    /// flats that cross, which need no gap.
    /// </summary>
    public static double Width(Ellipsoid first, int firstSize, Ellipsoid second, int secondSize)
    {
        int space = first.Centre.Length;
        double[] floors = [.. Enumerable.Range(0, space).Select(i => 1e-12 * first.Covariance[i * space + i])];
        var both = new Ellipsoid(first.Centre, [.. first.Covariance.Zip(second.Covariance, (a, b) => a + b)], floors);

        // Where the two covariances sum to the identity, Fisher's direction is that between the centres.
        double[] offset = both.Whiten([.. first.Centre.Zip(second.Centre, (from, to) => to - from)]);
        double[][] half = [.. first.Covariance.Chunk(space).Select(both.Whiten)];
        double[][] own = [.. Enumerable.Range(0, space).Select(i => both.Whiten(Array.ConvertAll(half, row => row[i])))];
        double square = Vectors.Dot(offset, offset);
        double along = own.Zip(offset, (row, x) => x * Vectors.Dot(row, offset)).Sum();
        double share = Math.Clamp(along / (square + double.Epsilon), 0, 1);
        double width = Math.Sqrt(square) / (Math.Sqrt(share) + Math.Sqrt(1 - share));
        width /= 1 + (double)Few / (firstSize + secondSize);
        return width < Least && Math.Min(firstSize, secondSize) >= Few
            && new Tridiagonal([.. own.SelectMany(row => row)], space).Solve(0).Values is [> 1 - Thin, .., < Thin]
            ? double.PositiveInfinity
            : width;
    }
}
