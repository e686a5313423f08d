using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>Fits of one method with k = 1, 2, 3…, from which to choose the number of clusters.</summary>
public sealed class Survey
{
    private Survey(ClusterModel[] models, double[] silhouettes) => (Models, Silhouettes) = (models, silhouettes);

    /// <summary>The model for each k, at index k - 1.</summary>
    public IReadOnlyList<ClusterModel> Models { get; }

    /// <summary>The silhouette of each model, on a sample of 3,000 points if there are more.</summary>
    public IReadOnlyList<double> Silhouettes { get; }

    /// <summary>The model with the highest silhouette.</summary>
    public ClusterModel BestSilhouette => Models[Enumerable.Range(0, Models.Count).MaxBy(i => Silhouettes[i])];

    /// <summary>
    /// The model at which the curve of energies bends most: the step to it gains the most, beside the step after.
    /// </summary>
    /// <remarks>
    /// Gains are ratios of energies where all are above 0, so that the first, largest steps do not hide the bend.
    /// </remarks>
    public ClusterModel Elbow
    {
        get
        {
            // An energy this far below the first counts as 0.
            const double Negligible = 1e-9;
            double floor = Negligible * Models[0].Energy;
            bool ratios = floor > 0 && Models[0] is not MixtureModel;
            double[] heights = [.. Models.Select(model => ratios ? Math.Log(model.Energy + floor) : model.Energy)];
            return Models.Count < 3 || Models.All(model => model.Energy >= Models[0].Energy)
                ? Models[0]
                : Models[Enumerable.Range(1, Models.Count - 2).MaxBy(i => heights[i - 1] - 2 * heights[i] + heights[i + 1])];
        }
    }

    /// <summary>
    /// Fits the method for each k from 1 to <paramref name="maxK"/>, or to the number of points if that is less.
    /// </summary>
    public static Survey Run(
        Points points, Func<int, IterativeClusterer> method, int maxK = 10, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(method);
        IterativeClusterer[] methods = [.. Enumerable.Range(1, Math.Min(Require.AtLeast(maxK, 1), points.Count)).Select(method)];
        ClusterModel[] models = Array.ConvertAll(methods, each => each.Fit(points, cancellationToken));
        var workers = new Workers(methods[0].Threads, cancellationToken);
        return new Survey(models, Silhouette.OfSample(points, models, workers));
    }
}
