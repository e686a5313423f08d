namespace OmegaK.Clustering;

/// <summary>Points that crowd together in some of the coordinates.</summary>
public sealed class SubspaceCluster
{
    internal SubspaceCluster(int[] columns, int[] members, double evidence) =>
        (Columns, Members, Evidence) = (columns, members, evidence);

    /// <summary>The coordinates of the subspace, rising.</summary>
    public IReadOnlyList<int> Columns { get; }

    /// <summary>The indices of the points, rising.</summary>
    public IReadOnlyList<int> Members { get; }

    /// <summary>
    /// The log-likelihood ratio, in nats, of the cluster's units against a uniform spread, less a cost for each.
    /// </summary>
    public double Evidence { get; }
}
