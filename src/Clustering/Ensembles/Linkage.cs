namespace OmegaK.Clustering;

/// <summary>The similarity of two clusters, as they are merged from single points up.</summary>
public enum Linkage
{
    /// <summary>The mean over their pairs of points.</summary>
    Average,

    /// <summary>That of their most similar pair. It follows long shapes, and chains of noise too.</summary>
    Nearest,

    /// <summary>That of their least similar pair. It keeps clusters compact.</summary>
    Complete,
}
