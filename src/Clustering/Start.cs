namespace OmegaK.Clustering;

/// <summary>How the k points are chosen around which the first clusters form.</summary>
public enum Start
{
    /// <summary>
    /// k-means++: each is drawn in proportion to its squared distance from those before it. For flats, discs and metrics,
    /// every second start measures that distance to the flat through each drawn point's neighbourhood. For kernel
    /// methods, the third start is a spectral cut.
    /// </summary>
    PlusPlus,

    /// <summary>All are drawn uniformly.</summary>
    Random,

    /// <summary>The first is drawn uniformly, and each of the rest is the point farthest from those before it.</summary>
    FarthestFirst,
}
