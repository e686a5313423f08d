namespace OmegaK.Clustering;

/// <summary>The result of a spectral cut.</summary>
public sealed class SpectralPartition : Partition
{
    internal SpectralPartition(int[] labels, int count, double[] eigenvalues, Points embedding) : base(labels, count) =>
        (Eigenvalues, Embedding) = (eigenvalues, embedding);

    /// <summary>The Laplacian's lowest eigenvalues, rising: one for each cluster, or all in which the gap was sought.</summary>
    public IReadOnlyList<double> Eigenvalues { get; }

    /// <summary>The points' images, with one coordinate for each cluster, on which k-means was run.</summary>
    public Points Embedding { get; }
}
