using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>
/// Chooses each cluster's dimension so that replacing every point by its projection stays within a budget of squared
/// error. Dropping an axis costs its eigenvalue and saves one parameter for each point, so the smallest go first.
/// </summary>
public static class ErrorBudget
{
    /// <summary>
    /// Each cluster's dimension, after dropping the smallest eigenvalues of all for as long as the budget lasts.
    /// </summary>
    /// <param name="clusters">The clusters, as <see cref="FlatModel.Clusters"/> has them.</param>
    /// <param name="budget">
    /// The most squared error, summed over all points; a share of <see cref="Points.TotalError"/>, say.
    /// </param>
    public static int[] Allocate(IReadOnlyList<Cluster> clusters, double budget) => Cut(clusters, budget).Dimensions;

    /// <summary>The smallest dimension that meets the budget when every cluster has it.</summary>
    public static int UniformDimension(IReadOnlyList<Cluster> clusters, double budget)
    {
        Check(clusters, budget);
        int dimension = 0;
        while (clusters.Sum(cluster => cluster.Error(dimension)) > WithSlack(budget))
            dimension++;
        return dimension;
    }

    /// <summary>The sum of all points' squared distances from their flats at these dimensions.</summary>
    public static double Error(IReadOnlyList<Cluster> clusters, IReadOnlyList<int> dimensions) =>
        Pairs(clusters, dimensions).Sum(pair => pair.Cluster.Error(pair.Dimension));

    /// <summary>The number of coordinates that the points keep: the sum of size × dimension.</summary>
    public static long Parameters(IReadOnlyList<Cluster> clusters, IReadOnlyList<int> dimensions) =>
        Pairs(clusters, dimensions).Sum(pair => (long)pair.Cluster.Size * pair.Dimension);

    /// <summary>The dimensions, and the price of a parameter: the largest eigenvalue that was dropped.</summary>
    internal static (int[] Dimensions, double Price) Cut(IReadOnlyList<Cluster> clusters, double budget)
    {
        Check(clusters, budget);
        return Cut([.. clusters.Select(cluster => new Spectrum(cluster.Size, cluster.Eigenvalues))], budget);
    }

    /// <inheritdoc cref="Cut(IReadOnlyList{Cluster}, double)"/>
    internal static (int[] Dimensions, double Price) Cut(Spectrum[] clusters, double budget)
    {
        int[] dimensions = [.. clusters.Select(cluster => cluster.Eigenvalues.Count)];
        var ascending = clusters
            .SelectMany((cluster, index) => cluster.Eigenvalues.Select(eigenvalue => (eigenvalue, index)))
            .OrderBy(axis => axis.eigenvalue);
        double spent = 0, price = 0;
        foreach ((double eigenvalue, int index) in ascending)
        {
            if ((spent += eigenvalue * clusters[index].Size) > WithSlack(budget))
                break;
            dimensions[index]--;
            price = eigenvalue;
        }
        return (dimensions, price);
    }

    /// <summary>Eigenvalues sum to the total error only up to rounding, and a budget of all of it must drop them all.</summary>
    private static double WithSlack(double budget) => budget * (1 + 1e-12);

    private static IEnumerable<(Cluster Cluster, int Dimension)> Pairs(
        IReadOnlyList<Cluster> clusters, IReadOnlyList<int> dimensions)
    {
        ArgumentNullException.ThrowIfNull(clusters);
        ArgumentNullException.ThrowIfNull(dimensions);
        ArgumentOutOfRangeException.ThrowIfNotEqual(dimensions.Count, clusters.Count);
        return clusters.Zip(dimensions);
    }

    private static void Check(IReadOnlyList<Cluster> clusters, double budget)
    {
        ArgumentNullException.ThrowIfNull(clusters);
        Require.AtLeast(budget, 0);
    }
}

/// <summary>All that the budget needs of a cluster: its number of points, and its eigenvalues.</summary>
internal readonly record struct Spectrum(int Size, IReadOnlyList<double> Eigenvalues);
