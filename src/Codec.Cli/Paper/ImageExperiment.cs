using OmegaK.Clustering;
using OmegaK.Codec;
using OmegaK.Codec.Analysis;

namespace OmegaK.Cli.Paper;

/// <summary>Example 3, under each reading of its budget. docs/report.md says what they show.</summary>
internal static class ImageExperiment
{
    private const double Share = 0.01;
    private const int PaperUniform = 4;

    private static readonly double[] PaperCounts = [9376, 16_384];

    public static Experiment Run(Bench bench, string name, Picture picture)
    {
        var blocks = new BlockPoints(picture).Points;
        double total = blocks.TotalError, epsilon = Share * Math.Sqrt(total);
        var search = new ParameterSearch(blocks, 5, Weights.Dimensions(10, 19), bench.Seed, bench.Threads);
        var clusters = search.ToTheLetter(Share * total).Clusters;
        Cluster[] unweighted = [.. clusters.Select(cluster => new Cluster(1, cluster.Eigenvalues, cluster.Flat))];
        double ofUniform = clusters.Sum(cluster => cluster.Error(PaperUniform));
        return new("Example 3", "on Lena, within 1% of the total error, a dimension for each cluster nearly halves the parameters.",
            $"{name}, with k = 5 and ω = 10..19. Each pair is with a dimension for each cluster, and then with one for all.",
            [
                new("blocks in each cluster", [2375, 880, 461, 229, 151], [.. clusters.Select(each => each.Size).OrderDescending()]),
                new("ε, 1% of the total error's root", [427], [epsilon]),
                .. Reading("error within ε²", clusters, epsilon * epsilon),
                .. Reading("error within 1%", clusters, Share * total),
                .. Reading("step 5 without sizes, within ε²", unweighted, epsilon * epsilon),
                .. Reading($"error of dimension {PaperUniform}", clusters, ofUniform),
                new("  parameters after reassignment", [], [search.Reassigned(ofUniform).Parameters.Adaptive]),
            ], []);

        Finding[] Reading(string reading, IReadOnlyList<Cluster> counted, double budget)
        {
            int uniform = ErrorBudget.UniformDimension(counted, budget);
            int[][] both = [ErrorBudget.Allocate(counted, budget), [.. clusters.Select(_ => uniform)]];
            return
            [
                new($"{reading}: dimensions", [1, 2, 3, 4, 5], [.. both[0].Order()]),
                new("  parameters", PaperCounts, [.. both.Select(dimensions => ErrorBudget.Parameters(clusters, dimensions))]),
                new("  % of the squared error left", [],
                    [.. both.Select(dimensions => total > 0 ? 100 * ErrorBudget.Error(clusters, dimensions) / total : 0)], 2),
            ];
        }
    }
}
