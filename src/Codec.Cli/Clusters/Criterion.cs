using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>A way to choose k from the fits for each k.</summary>
internal sealed record Criterion(string Name, Func<Survey, ClusterModel> Choose)
{
    public static Criterion Elbow { get; } = new("the elbow of the energies", survey => survey.Elbow);

    public static Criterion Silhouette { get; } = new("the highest silhouette", survey => survey.BestSilhouette);

    public static Criterion Bic { get; } =
        new("the lowest Bayesian information criterion", survey => survey.Models.Cast<MixtureModel>().MinBy(model => model.Bic)!);
}
