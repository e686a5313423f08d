using OmegaK.Cli.Shell;
using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>The values of <see cref="MethodFlags"/>, with defaults for points of one dimension.</summary>
internal sealed class MethodSettings(Invocation call, MethodFlags flags, int space)
{
    // Weight on still higher dimensions slows the fit, and lets a flat of few points explain them all.
    private const int HighestWeighted = 19;

    // A curve bends out of any line in a kernel's feature space, and a flat much larger than a plane holds parts of two curves.
    private const int DefaultFeatureDimension = 2;

    public int? Dimension => call.Get(flags.Dimension);

    public int FlatDimension => Dimension ?? Math.Min(1, space - 1);

    public int FeatureDimension => Dimension ?? DefaultFeatureDimension;

    public Weights Weights => call.Get(flags.Omega)
        ?? (Dimension is { } only ? Weights.Dimension(only) : Weights.Dimensions(0, Math.Min(HighestWeighted, space - 1)));

    public bool ThroughOrigin => call.Get(flags.ThroughOrigin);

    public double? Sigma => call.Get(flags.Sigma);

    public double? MinDensity => call.Get(flags.MinDensity);

    public Kernel Kernel => call.Get(flags.Degree) is { } degree ? Kernel.Polynomial(degree) : Kernel.Gaussian(Sigma);

    public SimilarityGraph Graph => (call.Get(flags.Graph), Sigma, call.Get(flags.Neighbours)) switch
    {
        (null or GraphKind.Nearest, null, var neighbours) => SimilarityGraph.Nearest(neighbours),
        (GraphKind.Mutual, null, var neighbours) => SimilarityGraph.MutualNearest(neighbours),
        (GraphKind.Epsilon, var radius, null) => SimilarityGraph.Epsilon(radius),
        (null or GraphKind.Full, var sigma, null) => SimilarityGraph.Full(sigma),
        _ => throw CommandException.Usage("a nearest or mutual graph takes --neighbours, and an epsilon or full one --sigma"),
    };

    public Laplacian Laplacian => call.Get(flags.Laplacian) ?? default;

    public int? Intervals => call.Get(flags.Intervals);

    public ConsensusRule Rule => call.Get(flags.Rule) ?? default;

    public IterativeClusterer Started(IterativeClusterer method) =>
        method with { Start = call.Get(flags.Start) ?? method.Start, Restarts = call.Get(flags.Restarts) ?? method.Restarts };
}
