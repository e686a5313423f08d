namespace OmegaK.Clustering;

/// <summary>The matrix made from a graph's weights W and degrees D, whose lowest eigenvectors embed the points.</summary>
public enum Laplacian
{
    /// <summary>D⁻¹(D - W). It relaxes the normalised cut.</summary>
    RandomWalk,

    /// <summary>D^-½ (D - W) D^-½, with each embedded point scaled to length 1.</summary>
    Symmetric,

    /// <summary>D - W. It relaxes the ratio cut.</summary>
    Unnormalised,
}
