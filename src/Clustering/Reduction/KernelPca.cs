using OmegaK.Clustering.FeatureSpace;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering;

/// <summary>Nonlinear PCA: the principal axes of the points' images in a kernel's feature space.</summary>
/// <remarks>
/// Its memory is linear in the number of points. The result is exact if the kernel matrix has a rank of at most 512, as with
/// fewer points than that, and a Nyström approximation otherwise.
/// </remarks>
public sealed class KernelPca
{
    private const int MaxRank = 512;

    private readonly FeatureMap _map;
    private readonly Cluster _principal;
    private readonly int _threads;

    private KernelPca(FeatureMap map, Cluster principal, int threads) => (_map, _principal, _threads) = (map, principal, threads);

    /// <summary>The variance along each axis, largest first.</summary>
    public IReadOnlyList<double> Eigenvalues => _principal.Eigenvalues;

    /// <summary>Finds the leading <paramref name="dimension"/> axes, which may be more than the points' own.</summary>
    /// <param name="kernel">By default, a Gaussian whose width comes from the data.</param>
    /// <param name="seed">Fixes the points on which an approximation rests.</param>
    /// <param name="threads">The most threads to use, or 0 for one a core. It never changes the result.</param>
    /// <exception cref="ArgumentException">The points' images span fewer dimensions.</exception>
    public static KernelPca Fit(Points points, int dimension, Kernel? kernel = null, int seed = 0, int threads = 0,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(points);
        Require.WithinLimit(Require.AtLeast(dimension, 1), MaxRank, "kernel PCA", "components");
        var workers = new Workers(threads, cancellationToken);
        var map = new FeatureMap(points, kernel ?? Kernel.Gaussian(), MaxRank, seed, workers);
        return new(map, LeadingAxes.Of(map.Features, dimension, workers), threads);
    }

    /// <summary>Each point's coordinates along the axes.</summary>
    /// <exception cref="ArgumentException">The points differ in dimension from those that were fitted.</exception>
    public Points Coordinates(Points points, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(points);
        points.RequireDimension(_map.Inputs.Dimension);
        return _principal.Flat.Coordinates(
            points == _map.Inputs ? _map.Features : _map.Map(points, new Workers(_threads, cancellationToken)));
    }
}
