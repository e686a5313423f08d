namespace OmegaK.Clustering;

/// <summary>What a point adds to the density at a distance d from it.</summary>
public enum Influence
{
    /// <summary>exp(-d² / 2σ²).</summary>
    Gaussian,

    /// <summary>1 if d is below σ, and 0 beyond.</summary>
    Square,
}
