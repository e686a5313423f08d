using OmegaK.Clustering;

namespace OmegaK.Codec.Analysis;

/// <summary>One count for each way of meeting a budget.</summary>
/// <param name="Adaptive">With each cluster's own dimension.</param>
/// <param name="Uniform">With the smallest single dimension, on the same clusters.</param>
/// <param name="GlobalPca">With one PCA of all the blocks.</param>
internal readonly record struct Counts(long Adaptive, long Uniform, long GlobalPca);

/// <summary>The paper's measure of compression: how many coordinates the blocks must keep to stay within a budget.</summary>
internal sealed class ParameterCount
{
    /// <param name="toTheLetter">
    /// The paper's steps stop at the first eigenvalue that does not fit, and a large cluster's can leave so much of the budget
    /// unused that the uniform dimension does better. If this is false, the uniform dimension is then taken.
    /// </param>
    public ParameterCount(Allocation allocation, Cluster whole, double budget, bool toTheLetter)
    {
        UniformDimension = ErrorBudget.UniformDimension(allocation.Clusters, budget);
        GlobalDimension = ErrorBudget.UniformDimension([whole], budget);
        bool isUniform = !toTheLetter && allocation.Parameters > (long)whole.Size * UniformDimension;
        int[] order = [.. Enumerable.Range(0, allocation.ClusterCount).OrderBy(i => allocation.Dimensions[i])];
        int[] ranks = [.. order.Index().OrderBy(pair => pair.Item).Select(pair => pair.Index)];
        Clusters = Array.ConvertAll(order, i => allocation.Clusters[i]);
        Dimensions = Array.ConvertAll(order, i => isUniform ? UniformDimension : allocation.Dimensions[i]);
        Labels = [.. allocation.Labels.Select(label => ranks[label])];
        (Budget, Error, Price) = (budget, ErrorBudget.Error(Clusters, Dimensions), allocation.Price);

        long blocks = whole.Size, space = whole.Flat.Dimension, k = order.Length, labels = k > 1 ? blocks : 0;
        Parameters = new(ErrorBudget.Parameters(Clusters, Dimensions), blocks * UniformDimension, blocks * GlobalDimension);
        StoredValues = new(
            Parameters.Adaptive + space * (Dimensions.Sum() + k) + labels,
            Parameters.Uniform + space * (UniformDimension + 1) * k + labels,
            Parameters.GlobalPca + space * (GlobalDimension + 1));
    }

    /// <summary>The clusters, from the lowest dimension to the highest.</summary>
    public IReadOnlyList<Cluster> Clusters { get; }

    public IReadOnlyList<int> Dimensions { get; }

    public IReadOnlyList<int> Labels { get; }

    public double Budget { get; }

    /// <summary>The squared error at the adaptive dimensions.</summary>
    public double Error { get; }

    /// <summary>The largest eigenvalue that was dropped.</summary>
    public double Price { get; }

    public int UniformDimension { get; }

    public int GlobalDimension { get; }

    /// <summary>Σ blocks × dimension.</summary>
    public Counts Parameters { get; }

    /// <summary>The parameters, and the bases, centres and labels that give them meaning.</summary>
    public Counts StoredValues { get; }
}
