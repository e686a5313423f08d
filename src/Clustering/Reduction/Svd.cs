using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>
/// The singular value decomposition U Σ Vᵀ of the matrix whose rows are the points. Unlike PCA, it does not centre them.
/// </summary>
/// <remarks>
/// It comes from the eigenvectors of XᵀX, so singular values below 1e-7 of the largest count as 0, as rounding.
/// </remarks>
public sealed class Svd
{
    private readonly Points _points;
    private readonly Flat _axes;

    private Svd(Points points, Cluster whole)
    {
        Values = [.. whole.Eigenvalues.TakeWhile(value => value > 0).Select(value => Math.Sqrt(value * points.Count))];
        (_points, _axes) = (points, whole.Flat.Leading(Values.Count));
    }

    /// <summary>The singular values above 0, largest first. Their number is the rank.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The columns of V: a unit vector in the points' space for each singular value.</summary>
    public IReadOnlyList<IReadOnlyList<double>> RightVectors => _axes.Basis;

    /// <summary>Decomposes the points.</summary>
    /// <param name="threads">The most threads to use, or 0 for one a core. It never changes the result.</param>
    /// <exception cref="ArgumentException">The points have more than <see cref="Pca.MaxDimension"/> coordinates.</exception>
    public static Svd Fit(Points points, int threads = 0, CancellationToken cancellationToken = default) =>
        new(points, Pca.FitWhole(points, throughOrigin: true, new Workers(threads, cancellationToken)));

    /// <summary>A column of U: a unit vector with an entry for each point.</summary>
    public double[] LeftVector(int index) => [.. Enumerable.Range(0, _points.Count)
        .Select(point => Kernels.Vectors.Dot(_points.Widened(point), _axes.Axis(index)) / Values[index])];

    /// <summary>The rows of U Σ, cut to their first columns: the points in fewer dimensions.</summary>
    public Points Reduce(int rank) => Leading(rank).Coordinates(_points);

    /// <summary>The matrix of at most this rank that is nearest to the points in the Frobenius norm.</summary>
    public Points Approximate(int rank)
    {
        Flat flat = Leading(rank);
        return Points.FromRows(Enumerable.Range(0, _points.Count).Select(i => flat.Project(_points[i])));
    }

    private Flat Leading(int rank) => _axes.Leading(Math.Min(Require.AtLeast(rank, 1), _axes.Dimension));
}
