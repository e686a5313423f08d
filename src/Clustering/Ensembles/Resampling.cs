namespace OmegaK.Clustering;

/// <summary>What each member of an ensemble sees of the data.</summary>
public enum Resampling
{
    /// <summary>All of it. The members differ in their starts and their numbers of clusters.</summary>
    None,

    /// <summary>A random half of the coordinates.</summary>
    Features,

    /// <summary>A random projection to half as many dimensions.</summary>
    Projection,

    /// <summary>A bootstrap sample of the points. The rest join their nearest cluster.</summary>
    Bootstrap,
}
