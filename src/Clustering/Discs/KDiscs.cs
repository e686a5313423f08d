using OmegaK.Clustering.Discs;
using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>Lindsey's k-discs: clusters around bounded pieces of flats, so that two may lie in the same flat.</summary>
/// <remarks>Of the starts, it keeps the one whose discs make the points most likely, which counts their radii too.</remarks>
public sealed record KDiscs : IterativeClusterer
{
    /// <summary>Creates the method.</summary>
    /// <param name="k">The number of clusters.</param>
    /// <param name="dimension">The discs' dimension: 1 for segments.</param>
    public KDiscs(int k, int dimension) : base(k) => Dimension = Require.AtLeast(dimension, 0);

    /// <summary>The discs' dimension.</summary>
    public int Dimension { get; }

    /// <summary>Rounds with every radius held at 0, which is k-means, before the first PCA. The default is 5.</summary>
    public int WarmUp { get; init => field = Require.AtLeast(value, 0); } = DiscFitter.DefaultWarmUp;

    /// <inheritdoc/>
    public override DiscModel Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        Require.RoomForFlats(points, Dimension);
        Require.EnoughPoints(points, K);
        int[] dimensions = [.. Enumerable.Repeat(Dimension, K)];
        return BestOfStarts(points, workers, new DiscFitter(points, dimensions, bounded: true, WarmUp, workers));
    }
}
