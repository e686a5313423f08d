namespace OmegaK.Clustering.Tests;

/// <summary>The rules that hold nothing for each pair of points.</summary>
public class ConsensusTests
{
    public static TheoryData<ConsensusRule> Graphs => [ConsensusRule.ClusterGraph, ConsensusRule.HybridGraph];

    public static TheoryData<ConsensusRule> Utilities => [ConsensusRule.CategoryUtility, ConsensusRule.MutualInformation];

    [Theory]
    [MemberData(nameof(Graphs))]
    public void A_graph_of_small_clusters_traces_two_moons_and_counts_them(ConsensusRule rule)
    {
        Shapes moons = Shapes.Moons();

        Assert.Equal(1, moons.Agreement(new Consensus { Rule = rule, Members = 20 }.Fit(moons.Points)));
    }

    [Theory]
    [MemberData(nameof(Graphs))]
    public void A_point_that_is_always_noise_stays_noise(ConsensusRule rule)
    {
        var method = new Consensus(2) { Rule = rule };

        Assert.Equal([0, 0, -1, 1, 1], method.Combine([[0, 0, -1, 1, 1], [5, -1, -1, 4, 4], [1, 1, -1, 0, 0]]).Labels);
        Assert.Equal([-1, -1], method.Combine([[-1, -1]]).Labels);
    }

    [Theory]
    [MemberData(nameof(Graphs))]
    [MemberData(nameof(Utilities))]
    public void More_points_than_a_co_association_matrix_takes_are_combined(ConsensusRule rule)
    {
        int[] truth = [.. Enumerable.Range(0, Consensus.MaxPoints + 1).Select(i => i % 3)];
        int[][] copies = [.. Enumerable.Range(0, 5).Select(copy =>
            truth.Select((label, i) => i % 7 == copy ? (label + 1) % 3 : label).ToArray())];

        Assert.Equal(truth, new Consensus(3) { Rule = rule }.Combine(copies).Labels);
    }

    [Theory]
    [MemberData(nameof(Utilities))]
    public void A_utility_needs_a_k(ConsensusRule rule) => Assert.EndsWith("needs the number of clusters",
        Assert.Throws<ArgumentException>(() => new Consensus { Rule = rule }.Combine([[0]])).Message);

    [Fact]
    public void No_single_move_raises_the_mutual_information_with_unrelated_clusterings()
    {
        var random = new Fitting.SeededRandom(5);
        int[][] ensemble = [.. Enumerable.Range(2, 5).Select(k => Enumerable.Range(0, 40).Select(_ => random.Next(k)).ToArray())];

        int[] median = [.. new Consensus(3) { Rule = ConsensusRule.MutualInformation }.Combine(ensemble).Labels];

        double Utility(int[] labels) => ensemble.Sum(member => Agreement.NormalisedMutualInformation(labels, member));
        Assert.All(Enumerable.Range(0, 3 * 40), move => Assert.InRange(
            Utility([.. median.Select((label, i) => i == move / 3 ? move % 3 : label)]), 0, Utility(median) + 1e-9));
    }
}
