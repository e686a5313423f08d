using System.CommandLine;
using OmegaK.Cli.Shell;
using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>The options of `cluster` that only some methods have. What a user leaves out comes from the data.</summary>
internal sealed class MethodFlags
{
    public Option<int?> K { get; } =
        Flags.Integer("-k", 1, int.MaxValue, "The number of clusters. Default: chosen from the data.");

    public Option<int?> MaxK { get; } =
        Flags.Integer("--max-k", 2, 1000, $"Without -k: the most clusters to look for. Default: {Choice.DefaultMaxK}.");

    public Option<int?> Dimension { get; } =
        Flags.Integer("--dimension", 0, Pca.MaxDimension, "The dimension of each flat, disc or random projection.");

    public Option<Weights?> Omega { get; } =
        OmegaFlag.Create("omega-k-means: the weights by dimension. Default: equal, from 0 to at most 19.");

    public Option<double?> Error { get; } =
        Flags.Percentage("--error", "omega-k-means: the budget that gives each cluster its dimension. Default: 1%.");

    public Option<bool> ThroughOrigin { get; } = Flags.Switch("--through-origin", "Make every flat pass through the origin.");

    public Option<Start?> Start { get; } = Flags.Choice("--start", "How the first clusters are chosen. Default: k-means++.",
        ("k-means++", Clustering.Start.PlusPlus), ("random", Clustering.Start.Random),
        ("farthest", Clustering.Start.FarthestFirst));

    public Option<int?> Restarts { get; } =
        Flags.Integer("--restarts", 1, 10_000, "The number of starts, of which the best is kept. Default: 10.");

    public Option<bool> Steps { get; } =
        Flags.Switch("--steps", "Show each iteration of the best start: as a table, and as panels of the plot.");

    public Option<double?> Sigma { get; } = Flags.Number(
        "--sigma", "S", 1e-30, double.MaxValue, "The width of a Gaussian kernel, of denclue's influence, or of a graph's reach.");

    public Option<double?> MinDensity { get; } = Flags.Number(
        "--min-density", "D", 0, double.MaxValue, "denclue: the least density of a peak, to which each point adds at most 1.");

    public Option<int?> Degree { get; } =
        Flags.Integer("--degree", 1, 10, "Use a polynomial kernel of this degree, in place of the Gaussian one.");

    public Option<GraphKind?> Graph { get; } = Flags.Choice("--graph", "spectral: which points are joined. Default: nearest.",
        ("nearest", GraphKind.Nearest), ("mutual", GraphKind.Mutual), ("epsilon", GraphKind.Epsilon), ("full", GraphKind.Full));

    public Option<int?> Neighbours { get; } = Flags.Integer(
        "--neighbours", 1, int.MaxValue, "spectral: the neighbours in a nearest or mutual graph. Default: 10 or 15.");

    public Option<Laplacian?> Laplacian { get; } = Flags.Choice("--laplacian", "spectral: the matrix. Default: random-walk.",
        ("random-walk", Clustering.Laplacian.RandomWalk), ("symmetric", Clustering.Laplacian.Symmetric),
        ("unnormalised", Clustering.Laplacian.Unnormalised));

    public Option<int?> Intervals { get; } =
        Flags.Integer("--intervals", 2, 255, "clique, enclus: the grid's intervals in each column.");

    public Option<ConsensusRule?> Rule { get; } = Flags.Choice("--rule", "consensus: how to combine. Default: graph-cut.",
        ("graph-cut", ConsensusRule.GraphCut), ("co-association", ConsensusRule.CoAssociation),
        ("mixture", ConsensusRule.Mixture), ("cluster-graph", ConsensusRule.ClusterGraph),
        ("hybrid-graph", ConsensusRule.HybridGraph), ("category-utility", ConsensusRule.CategoryUtility),
        ("mutual-information", ConsensusRule.MutualInformation));

    public Option[] All =>
    [
        K, MaxK, Dimension, Omega, Error, ThroughOrigin, Start, Restarts, Steps,
        Sigma, MinDensity, Degree, Graph, Neighbours, Laplacian, Intervals, Rule,
    ];
}

internal enum GraphKind
{
    Nearest,
    Mutual,
    Epsilon,
    Full,
}
