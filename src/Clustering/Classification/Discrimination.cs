namespace OmegaK.Clustering;

/// <summary>What is trained, after each class has been fitted by itself, to push the classes apart.</summary>
public enum Discrimination
{
    /// <summary>Nothing: each flat is the best for its own points.</summary>
    None,

    /// <summary>The flats' centres and axes.</summary>
    Flats,

    /// <summary>
    /// Those, and how much each axis counts, which makes each flat a Mahalanobis metric: discriminative k-metrics.
    /// </summary>
    Metrics,
}
