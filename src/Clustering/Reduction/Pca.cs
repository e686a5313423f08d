using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering;

/// <summary>Principal component analysis.</summary>
public static class Pca
{
    /// <summary>The most coordinates that a point may have, since a covariance takes memory for their square.</summary>
    public const int MaxDimension = 4096;

    /// <summary>The mean, the principal axes and the variance along each, of all the points as one cluster.</summary>
    /// <param name="threads">The most threads to use, or 0 for one a core. It never changes the result.</param>
    /// <exception cref="ArgumentException">The points have more than <see cref="MaxDimension"/> coordinates.</exception>
    public static Cluster Fit(Points points, int threads = 0, CancellationToken cancellationToken = default) =>
        FitWhole(points, throughOrigin: false, new Workers(threads, cancellationToken));

    /// <summary>The eigenvalues of a covariance, largest first and none below 0, and a unit eigenvector for each.</summary>
    /// <remarks>Runs on the calling thread. The axes are orthonormal for a singular covariance too.</remarks>
    /// <exception cref="ArgumentException">The matrix is empty or not square, or an entry is not finite.</exception>
    public static (double[] Eigenvalues, double[][] Axes) Axes(double[,] covariance)
    {
        ArgumentNullException.ThrowIfNull(covariance);
        int size = covariance.GetLength(0);
        if (size == 0 || covariance.GetLength(1) != size)
            throw new ArgumentException("a covariance must be square, and not empty");
        double[] entries = new double[size * size];
        Buffer.BlockCopy(covariance, 0, entries, 0, entries.Length * sizeof(double));
        return Array.TrueForAll(entries, double.IsFinite)
            ? SymmetricEigen.OfCovariance(entries, size)
            : throw new ArgumentException("a covariance must have finite entries");
    }

    internal static Cluster FitWhole(Points points, bool throughOrigin, Workers workers, int axes = 0)
    {
        ArgumentNullException.ThrowIfNull(points);
        return FitEach(points, new int[points.Count], 1, throughOrigin, workers, axes)[0];
    }

    /// <summary>One analysis for each cluster. None may be empty.</summary>
    /// <param name="axes">How many axes to find at once. Any others are found when they are first used.</param>
    internal static Cluster[] FitEach(Points points, int[] labels, int k, bool throughOrigin, Workers workers, int axes = 0)
    {
        int[][] members = Labelling.Members(labels, k);
        return workers.Map(k, i => FitOne(points, members[i], throughOrigin, workers, axes));
    }

    /// <summary>The analysis of some of the points.</summary>
    internal static Cluster FitOne(Points points, int[] members, bool throughOrigin, Workers workers, int axes)
    {
        double[] centre = throughOrigin ? new double[points.Dimension] : Moments.Mean(points, members);
        var found = new PrincipalAxes(points, members, centre, axes, workers);
        return Cluster.Wrap(members.Length, found.Variances, Flat.Deferred(centre, found.Leading));
    }
}
