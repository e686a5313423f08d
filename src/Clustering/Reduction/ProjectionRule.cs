namespace OmegaK.Clustering;

/// <summary>How the entries of a random projection's matrix are drawn.</summary>
public enum ProjectionRule
{
    /// <summary>From a Gaussian, with each row then scaled to one length.</summary>
    Gaussian,

    /// <summary>+1 or -1, with equal probability.</summary>
    Signs,

    /// <summary>+√3 or -√3 with probability 1/6 each, and otherwise 0.</summary>
    Sparse,
}
