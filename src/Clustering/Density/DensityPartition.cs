namespace OmegaK.Clustering;

/// <summary>Clusters around the peaks of a density, and noise.</summary>
public sealed class DensityPartition : Partition
{
    internal DensityPartition(int[] labels, double[][] peaks, double[] densities, double sigma, double minDensity)
        : base(labels, peaks.Length) => (Peaks, Densities, Sigma, MinDensity) = (peaks, densities, sigma, minDensity);

    /// <summary>The highest peak of each cluster.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Peaks { get; }

    /// <summary>The density at each point.</summary>
    public IReadOnlyList<double> Densities { get; }

    /// <summary>The σ that was used.</summary>
    public double Sigma { get; }

    /// <summary>The ξ that was used.</summary>
    public double MinDensity { get; }
}
