namespace OmegaK.Clustering;

/// <summary>Clusters around the peaks of a density, and noise.</summary>
public sealed class DensityPartition : Partition
{
    private readonly Lazy<double[]> _densities;

    internal DensityPartition(int[] labels, double[][] peaks, Func<double[]> densities, double sigma, double minDensity)
        : base(labels, peaks.Length) => (Peaks, _densities, Sigma, MinDensity) = (peaks, new(densities), sigma, minDensity);

    /// <summary>The highest peak of each cluster.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Peaks { get; }

    /// <summary>The density at each point. It is worked out when it is first asked for.</summary>
    public IReadOnlyList<double> Densities => _densities.Value;

    /// <summary>The σ that was used.</summary>
    public double Sigma { get; }

    /// <summary>The ξ that was used.</summary>
    public double MinDensity { get; }
}
