using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering.Reduction;

/// <summary>The principal axes along which points really vary.</summary>
internal static class LeadingAxes
{
    // Points are single precision, so a variance this far below the largest is their rounding.
    private const double Rounding = 1e-12;

    public static int Count(Cluster whole) => whole.Eigenvalues.Count(value => value > Rounding * whole.Eigenvalues[0]);

    /// <summary>The PCA of the points, cut to <paramref name="dimension"/> axes that all have some variance.</summary>
    public static Cluster Of(Points points, int dimension, Workers workers)
    {
        Cluster whole = Pca.FitWhole(points, throughOrigin: false, workers);
        return Count(whole) is var span && dimension > span
            ? throw new ArgumentException($"cannot find {dimension} components where the points span only {span}")
            : new Cluster(whole.Size, whole.Eigenvalues.Take(dimension), whole.Flat.Leading(dimension));
    }
}
