namespace OmegaK.Clustering;

/// <summary>The principal component analysis of one cluster's points.</summary>
public sealed class Cluster
{
    /// <summary>Describes a cluster that was analysed elsewhere.</summary>
    /// <exception cref="ArgumentException">The eigenvalues are negative, out of order, or not one for each axis.</exception>
    public Cluster(int size, IEnumerable<double> eigenvalues, Flat flat)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        ArgumentNullException.ThrowIfNull(flat);
        double[] values = [.. eigenvalues];
        bool inOrder = values.All(value => value >= 0) && values.SequenceEqual(values.OrderDescending());
        if (values.Length != flat.Dimension || !inOrder)
            throw new ArgumentException("a cluster needs an eigenvalue for each axis, largest first and none below 0");
        (Size, Eigenvalues, Flat) = (size, values, flat);
    }

    private Cluster(Flat flat, int size, double[] eigenvalues) => (Size, Eigenvalues, Flat) = (size, eigenvalues, flat);

    /// <summary>The number of points.</summary>
    public int Size { get; }

    /// <summary>The variance along each axis of <see cref="Flat"/>, largest first.</summary>
    public IReadOnlyList<double> Eigenvalues { get; }

    /// <summary>The centre and every principal axis. Its leading n axes make the best flat of dimension n.</summary>
    public Flat Flat { get; }

    /// <summary>The sum of the points' squared distances from the best flat of this dimension.</summary>
    public double Error(int dimension)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(dimension);
        return Size * Eigenvalues.Skip(dimension).Sum();
    }

    /// <summary>A cluster that shares an array which is known to be right.</summary>
    internal static Cluster Wrap(int size, double[] eigenvalues, Flat flat) => new(flat, size, eigenvalues);
}
