namespace OmegaK.Clustering;

/// <summary>Clusters with the dimensions that an error budget gives them.</summary>
public sealed class Allocation : Partition
{
    internal Allocation(int[] labels, Cluster[] clusters, double budget) : base(labels, clusters.Length)
    {
        Clusters = clusters;
        (Dimensions, Price) = ErrorBudget.Cut(clusters, budget);
    }

    /// <summary>Each cluster's centre, axes and eigenvalues.</summary>
    public IReadOnlyList<Cluster> Clusters { get; }

    /// <summary>The number of axes that each cluster keeps.</summary>
    public IReadOnlyList<int> Dimensions { get; }

    /// <summary>The eigenvalue at the budget's cut: the squared error that one parameter is worth.</summary>
    public double Price { get; }

    /// <summary>The sum of all points' squared distances from their flats.</summary>
    public double Error => ErrorBudget.Error(Clusters, Dimensions);

    /// <summary>The sum of size × dimension.</summary>
    public long Parameters => ErrorBudget.Parameters(Clusters, Dimensions);
}
