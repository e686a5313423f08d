using System.CommandLine;
using OmegaK.Cli.Shell;
using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>A method as `cluster` offers it.</summary>
/// <param name="Takes">Those of <see cref="MethodFlags"/> that mean something to it.</param>
/// <param name="Create">Makes it with a k, or with none if <paramref name="ChoosesK"/> is null.</param>
/// <param name="ChoosesK">How a survey chooses k, for a method that cannot find its own.</param>
internal sealed record Method(
    string Name, Option[] Takes, Func<MethodSettings, int?, Clusterer> Create, Criterion? ChoosesK = null)
{
    /// <summary>Every method, the default first.</summary>
    public static Method[] All(MethodFlags flags)
    {
        Option[] flat = [flags.Dimension], kernel = [flags.Sigma, flags.Degree];
        return
        [
            Iterative("omega-k-means", Criterion.Elbow, [.. flat, flags.Omega, flags.Error, flags.ThroughOrigin],
                (given, k) => new OmegaKMeans(k, given.Weights) { ThroughOrigin = given.ThroughOrigin }),
            Iterative("k-means", Criterion.Silhouette, [], (_, k) => new KMeans(k)),
            Iterative("k-flats", Criterion.Elbow, [.. flat, flags.ThroughOrigin],
                (given, k) => new KFlats(k, given.FlatDimension) { ThroughOrigin = given.ThroughOrigin }),
            Iterative("k-subspaces", Criterion.Elbow, flat, (given, k) => new KSubspaces(k, given.FlatDimension)),
            Iterative("k-discs", Criterion.Elbow, flat, (given, k) => new KDiscs(k, given.FlatDimension)),
            Iterative("k-metrics", Criterion.Elbow, [], (_, k) => new KMetrics(k)),
            Iterative("kernel-k-means", Criterion.Elbow, kernel, (given, k) => new KernelKMeans(k) { Kernel = given.Kernel }),
            Iterative("kernel-k-subspaces", Criterion.Elbow, [.. flat, .. kernel],
                (given, k) => new KernelKSubspaces(k, given.FeatureDimension) { Kernel = given.Kernel }),
            Iterative("kernel-k-discs", Criterion.Elbow, [.. flat, .. kernel],
                (given, k) => new KernelKDiscs(k, given.FeatureDimension) { Kernel = given.Kernel }),
            Iterative("gaussian-mixture", Criterion.Bic, [], (_, k) => new GaussianMixture(k)),
            new("spectral", [flags.K, flags.Graph, flags.Neighbours, flags.Sigma, flags.Laplacian],
                (given, k) => new SpectralClustering(k) { Graph = given.Graph, Laplacian = given.Laplacian }),
            new("denclue", [flags.Sigma, flags.MinDensity],
                (given, _) => new Denclue { Sigma = given.Sigma, MinDensity = given.MinDensity }),
            new("clique", [flags.Intervals], (given, _) => new Clique { Intervals = given.Intervals }),
            new("enclus", [flags.Intervals], (given, _) => new Enclus { Intervals = given.Intervals }),
            new("random-projection", [flags.K, .. flat], (given, k) => given.Dimension is { } dimension
                ? new RandomProjectionEnsemble(k) { Dimension = dimension }
                : new RandomProjectionEnsemble(k)),
            new("consensus", [flags.K, flags.Rule], (given, k) => new Consensus(k) { Rule = given.Rule }),
            new("algebraic", [flags.K, .. flat],
                (given, k) => new AlgebraicSubspaces(k ?? throw CommandException.Usage("algebraic needs -k"), given.Dimension)),
        ];

        Method Iterative(string name, Criterion criterion, Option[] own, Func<MethodSettings, int, IterativeClusterer> create) =>
            new(name, [flags.K, flags.MaxK, flags.Start, flags.Restarts, flags.Steps, .. own],
                (given, k) => given.Started(create(given, k!.Value)), criterion);
    }

    /// <summary>
    /// Refuses an option that would have no effect. -k and --dimension get a warning, so that a script can loop over methods.
    /// </summary>
    public void Check(Invocation call, MethodFlags flags)
    {
        call.AllowOneOf(flags.K, flags.MaxK);
        call.AllowOneOf(flags.Omega, flags.Dimension);
        call.AllowOneOf(flags.Sigma, flags.Degree, flags.Neighbours);
        foreach (var option in flags.All.Except(Takes).Where(call.Has))
        {
            if (option != flags.K && option != flags.Dimension)
                throw CommandException.Usage($"{Name} has no {option.Name}");
            call.Terminal.Warn($"{Name} has no use for {option.Name}");
        }
    }
}
