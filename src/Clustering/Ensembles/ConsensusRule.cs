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
}
