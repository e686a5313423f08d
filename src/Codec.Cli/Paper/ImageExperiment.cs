using OmegaK.Clustering;
using OmegaK.Codec;
using OmegaK.Codec.Analysis;

namespace OmegaK.Cli.Paper;

/// <summary>Example 3, under each reading of its budget. docs/report.md says what they show.</summary>
internal static class ImageExperiment
{
    private const double Share = 0.01;
    private const int K = 5, PaperUniform = 4;

    private static readonly double[] PaperCounts = [9376, 16_384], PaperDimensions = [1, 2, 3, 4, 5];

    public static Experiment Run(Bench bench, string name, Picture picture)
    {
        var blocks = new BlockPoints(picture).Points;
        double total = blocks.TotalError, epsilon = Share * Math.Sqrt(total);
        var search = new ParameterSearch(blocks, K, Weights.Dimensions(10, 19), bench.Seed, bench.Threads);
        var clusters = search.ToTheLetter(Share * total).Clusters;
        Cluster[] unweighted = [.. clusters.Select(cluster => new Cluster(1, cluster.Eigenvalues, cluster.Flat))];
        double ofUniform = clusters.Sum(cluster => cluster.Error(PaperUniform));

        // K flats lie in one whose dimension is the sum of theirs and K - 1, and no such flat leaves less than PCA's.
        var whole = Pca.Fit(blocks, bench.Threads);
        int[] spans = [(int)PaperDimensions.Sum() + K - 1, K * PaperUniform + K - 1];
        return new("Example 3", "on Lena, within 1% of the error, a dimension for each cluster nearly halves the parameters.",
            $"{name}, with k = 5 and ω = 10..19. Each pair is with a dimension for each cluster, and then with one for all.",
            [
                new("clusters' sizes", [2375, 880, 461, 229, 151], [.. clusters.Select(each => each.Size).OrderDescending()]),
                new("ε, 1% of the total error's root", [427], [epsilon]),
                new("least % left with the paper's dimensions", [], [.. spans.Select(span => Percent(whole.Error(span)))], 2),
                .. Reading("error within ε²", clusters, epsilon * epsilon),
                .. Reading("error within 1%", clusters, Share * total),
                .. Reading("step 5 without sizes, within ε²", unweighted, epsilon * epsilon),
                .. Reading($"error of dimension {PaperUniform}", clusters, ofUniform),
                new("  parameters after reassignment", [], [search.Reassigned(ofUniform).Parameters.Adaptive]),
            ], []);

        double Percent(double error) => total > 0 ? 100 * error / total : 0;

        Finding[] Reading(string reading, IReadOnlyList<Cluster> counted, double budget)
        {
            int uniform = ErrorBudget.UniformDimension(counted, budget);
            int[][] both = [ErrorBudget.Allocate(counted, budget), [.. clusters.Select(_ => uniform)]];
            return
            [
                new($"{reading}: dimensions", PaperDimensions, [.. both[0].Order()]),
                new("  parameters", PaperCounts, [.. both.Select(dimensions => ErrorBudget.Parameters(clusters, dimensions))]),
                new("  % of the squared error left", [],
                    [.. both.Select(dimensions => Percent(ErrorBudget.Error(clusters, dimensions)))], 2),
            ];
        }
    }
}
