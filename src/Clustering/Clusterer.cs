using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>A clustering method with its settings.</summary>
/// <remarks>It never changes, so one instance can fit on many threads at once, and <c>with</c> makes a variant.</remarks>
public abstract record Clusterer
{
    private protected Clusterer() { }

    /// <summary>Fixes every random choice: the same seed and points give the same result.</summary>
    public int Seed { get; init; }

    /// <summary>The most threads to use, or 0 for one a core. It never changes the result.</summary>
    public int Threads { get; init => field = Require.AtLeast(value, 0); }

    /// <summary>Divides the points into clusters.</summary>
    /// <exception cref="ArgumentException">The settings do not suit the points: more clusters than points, say.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public abstract Partition Fit(Points points, CancellationToken cancellationToken = default);

    private protected Workers Begin(Points points, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(points);
        cancellationToken.ThrowIfCancellationRequested();
        return new Workers(Threads, cancellationToken);
    }
}
