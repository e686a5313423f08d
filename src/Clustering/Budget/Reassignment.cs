using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Flats;

namespace OmegaK.Clustering;

/// <summary>
/// Lowers the parameter count under an error budget. Each round moves every point to the flat with the least
/// distance² + price × dimension, where the price is the eigenvalue at the budget's cut, then refits and allocates again.
/// </summary>
public sealed record Reassignment
{
    /// <summary>Creates the method.</summary>
    /// <param name="budget">The most squared error, summed over all points.</param>
    public Reassignment(double budget) => Budget = Require.AtLeast(budget, 0);

    /// <summary>The most squared error, summed over all points.</summary>
    public double Budget { get; }

    /// <summary>
    /// The most rounds. The default is 25; with 0, the clusters stay as they are and only get their dimensions.
    /// </summary>
    public int MaxIterations { get; init => field = Require.AtLeast(value, 0); } = 25;

    /// <inheritdoc cref="Clusterer.Threads"/>
    public int Threads { get; init => field = Require.AtLeast(value, 0); }

    /// <summary>Starts from a model of these points, and gives the round with the fewest parameters.</summary>
    /// <remarks>A cluster that loses all its points is dropped.</remarks>
    /// <exception cref="ArgumentException">The model was fitted to other points.</exception>
    public Allocation Fit(Points points, FlatModel start, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(start);
        if (start.Labels.Count != points.Count || start.Clusters[0].Flat.Centre.Count != points.Dimension)
            throw new ArgumentException("the model was fitted to other points");

        var workers = new Workers(Threads, cancellationToken);
        int[] labels = [.. start.Labels];
        Allocation current = new(labels, [.. start.Clusters], Budget), best = current;
        for (int round = 0; round < MaxIterations; round++)
        {
            int[] moved = FlatGauge.Nearest(points, PricedFlats(current), labels, workers).Labels;
            if (moved.AsSpan().SequenceEqual(labels))
                break;
            (labels, int count) = Labelling.Renumber(moved);
            current = new(labels, Pca.FitEach(points, labels, count, throughOrigin: false, workers), Budget);
            if (current.Parameters < best.Parameters)
                best = current;
        }
        return best;
    }

    private static IEnumerable<FlatGauge> PricedFlats(Allocation allocation) =>
        allocation.Clusters.Zip(allocation.Dimensions, (cluster, axes) => new FlatGauge(cluster.Flat, Weights.Dimension(axes))
        {
            Cost = (across, _) => across + allocation.Price * axes,
        });
}
