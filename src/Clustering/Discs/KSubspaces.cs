using OmegaK.Clustering.Discs;
using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>k-subspaces: clusters around affine subspaces whose dimensions are known, and may differ.</summary>
/// <remarks>
/// It is k-discs with infinite radii. For subspaces through the origin, see <see cref="OmegaKMeans.ThroughOrigin"/>.
/// </remarks>
public sealed record KSubspaces : IterativeClusterer
{
    /// <summary>Creates the method for k subspaces of one dimension.</summary>
    public KSubspaces(int k, int dimension) : this([.. Enumerable.Repeat(dimension, Require.AtLeast(k, 1))]) { }

    /// <summary>Creates the method for one subspace of each of these dimensions.</summary>
    public KSubspaces(IReadOnlyList<int> dimensions) : base(dimensions?.Count ?? 0) =>
        Dimensions = [.. dimensions!.Select(dimension => Require.AtLeast(dimension, 0))];

    /// <summary>Each cluster's dimension.</summary>
    public IReadOnlyList<int> Dimensions { get; }

    /// <inheritdoc/>
    public override DiscModel Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        Require.RoomForFlats(points, Dimensions.Max());
        return BestOfStarts(points, workers, new DiscFitter(points, Dimensions, bounded: false, warmUp: 0, workers));
    }
}
