using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>A way to choose k from the fits for each k.</summary>
/// <param name="StandsOut">Whether a k is more than the best of a smooth curve, given the clusters that stand apart.</param>
internal sealed record Criterion(string Name, Func<Survey, ClusterModel> Choose, Func<Survey, int, Partition, bool> StandsOut)
{
    // On points without clusters, the step to the best k gains up to about this many times as much as the next.
    private const double LeastBend = 3;

    // Cutting up one even cloud reaches about this.
    private const double LeastSilhouette = 0.65;

    public static Criterion Elbow { get; } = new("the elbow of the energies", survey => survey.Elbow, (survey, k, _) =>
        k > 1 && Gain(survey, k) >= LeastBend * Gain(survey, k + 1));

    public static Criterion Silhouette { get; } = new("the highest silhouette", survey => survey.BestSilhouette,
        (survey, k, apart) => k > 1 && (apart.ClusterCount > 1 || survey.Silhouettes[k - 1] >= LeastSilhouette));

    public static Criterion Bic { get; } = new("the lowest Bayesian information criterion",
        survey => survey.Models.Cast<MixtureModel>().MinBy(model => model.Bic)!, (_, k, _) => k > 1);

    /// <summary>The step from k - 1 clusters to k, as a ratio of energies, in which one of 0 counts as very small.</summary>
    private static double Gain(Survey survey, int k)
    {
        double floor = 1e-9 * survey.Models[0].Energy;
        return Math.Log((survey.Models[k - 2].Energy + floor) / (survey.Models[k - 1].Energy + floor));
    }
}
