using System.Text.Json;

namespace OmegaK.Clustering.Tests;

/// <summary>The same results as scikit-learn's, which answers.py recorded.</summary>
public class ScikitLearnTests
{
    private static readonly Dictionary<string, double[][]> Answers = JsonSerializer.Deserialize<Dictionary<string, double[][]>>(
        typeof(ScikitLearnTests).Assembly.GetManifestResourceStream("answers.json"));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void ICA_finds_FastICA_s_components_from_any_start(int seed)
    {
        var points = Points.FromRows(Answers["icaPoints"]);

        var ica = Ica.Fit(points, 3, seed);

        Assert.True(ica.Converged);
        Assert.All(Enumerable.Range(0, 3), theirs => Assert.InRange(
            Enumerable.Range(0, 3).Min(ours => Gap(ica.Coordinates(points), ours, Answers["icaComponents"], theirs)), 0, 1e-3));
    }

    [Theory]
    [InlineData("gaussian")]
    [InlineData("polynomial")]
    public void Kernel_PCA_has_its_eigenvalues_and_its_coordinates_for_old_and_new_points(string kernel)
    {
        Points all = Points.FromRows(Answers["kernelPoints"]), fitted = all.Subset(Enumerable.Range(0, 40));

        var pca = KernelPca.Fit(fitted, 3, kernel == "gaussian" ? Kernel.Gaussian(0.5) : Kernel.Polynomial(2));

        Assert.All(Enumerable.Range(0, 3), axis =>
        {
            Assert.Equal(Answers[kernel + "Eigenvalues"][0][axis], pca.Eigenvalues[axis], 1e-5);
            Assert.InRange(Gap(pca.Coordinates(fitted), axis, Answers[kernel + "Coordinates"], axis), 0, 1e-4);
            Assert.InRange(Gap(pca.Coordinates(all), axis, Answers[kernel + "Coordinates"], axis), 0, 1e-4);
        });
    }

    [Theory]
    [InlineData(ConsensusRule.ClusterGraph, "ensemble", 3)]
    [InlineData(ConsensusRule.HybridGraph, "ensemble", 3)]
    [InlineData(ConsensusRule.CategoryUtility, "ensemble", 3)]
    [InlineData(ConsensusRule.MutualInformation, "smallEnsemble", 2)]
    public void A_consensus_is_the_one_that_its_parts_give(ConsensusRule rule, string ensemble, int k)
    {
        int[] expected = Labels($"{rule}")[0];

        IReadOnlyList<int> labels = new Consensus(k) { Rule = rule }.Combine(Labels(ensemble)).Labels;

        // The answer is -1 for a point whose votes are tied.
        int[] decided = [.. Enumerable.Range(0, expected.Length).Where(i => expected[i] >= 0)];
        Assert.Equal(1, Agreement.AdjustedRand([.. decided.Select(i => expected[i])], [.. decided.Select(i => labels[i])]));
    }

    private static int[][] Labels(string name) => [.. Answers[name].Select(row => Array.ConvertAll(row, label => (int)label))];

    /// <summary>The largest difference between two columns, whose signs are arbitrary.</summary>
    private static double Gap(Points ours, int column, double[][] theirs, int theirColumn) => new[] { 1, -1 }.Min(sign =>
        Enumerable.Range(0, ours.Count).Max(i => Math.Abs(sign * ours[i][column] - theirs[i][theirColumn])));
}
