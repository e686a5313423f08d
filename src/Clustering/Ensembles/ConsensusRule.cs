namespace OmegaK.Clustering;

/// <summary>How many clusterings are made into one.</summary>
public enum ConsensusRule
{
    /// <summary>The normalised cut of the graph whose weights are the co-associations.</summary>
    GraphCut,

    /// <summary>Agglomerative clustering with the co-associations as similarities.</summary>
    CoAssociation,

    /// <summary>
    /// A mixture of multinomials over each point's list of labels. It needs a k, and takes any number of points.
    /// </summary>
    Mixture,

    /// <summary>
    /// The normalised cut of the graph of all the clusters, joined by their overlap. A point goes to the part that holds it most
    /// often. It takes any number of points.
    /// </summary>
    ClusterGraph,

    /// <summary>The normalised cut of the graph that joins each point to its clusters. It takes any number of points.</summary>
    HybridGraph,

    /// <summary>
    /// The clustering from which the others' labels are best guessed. It needs a k, and takes any number of points.
    /// </summary>
    CategoryUtility,

    /// <summary>
    /// The clustering with the most normalised mutual information with the others. It needs a k, and takes any number of points.
    /// </summary>
    MutualInformation,
}
