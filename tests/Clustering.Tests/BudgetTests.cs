namespace OmegaK.Clustering.Tests;

public class BudgetTests
{
    private static readonly Flat Plane = new([0, 0], [1, 0], [0, 1]);

    [Theory]
    [InlineData(0, 2, 2, 2)]
    [InlineData(10, 1, 2, 2)]
    [InlineData(209, 1, 2, 2)]
    [InlineData(210, 1, 1, 1)]
    [InlineData(610, 1, 0, 1)]
    [InlineData(700, 0, 0, 0)]
    public void The_smallest_eigenvalues_go_while_the_budget_lasts(double budget, int first, int second, int uniform)
    {
        Cluster[] clusters = [new(10, [9, 1], Plane), new(100, [4, 2], Plane)];

        Assert.Equal([first, second], ErrorBudget.Allocate(clusters, budget));
        Assert.Equal(uniform, ErrorBudget.UniformDimension(clusters, budget));
    }

    [Fact]
    public void Reassignment_saves_parameters_and_its_real_error_is_within_the_budget()
    {
        Points noise = Shapes.Noise(900, 12);
        Points points = Points.Create(900, 12, (i, j) => noise[i][j] * Math.Pow(0.6 + i / 2250.0, j));
        double budget = 0.05 * points.TotalError;
        FlatModel start = new OmegaKMeans(3, Weights.Dimensions(2, 5)) { Restarts = 1 }.Fit(points);

        Allocation result = new Reassignment(budget).Fit(points, start);

        double error = result.Labels.Select((label, i) =>
            result.Clusters[label].Flat.Leading(result.Dimensions[label]).SquaredDistance(points[i])).Sum();
        Assert.Equal(error, result.Error, 1e-9 * budget);
        Assert.InRange(error, 0, budget);
        Assert.InRange(result.Parameters, 0,
            0.9 * ErrorBudget.Parameters(start.Clusters, ErrorBudget.Allocate(start.Clusters, budget)));
    }

    [Theory]
    [InlineData("0,0.5,0.5", "1..2")]
    [InlineData("10..19", "10..19")]
    [InlineData("3,1,0", "0.75,0.25")]
    public void Weights_are_read_and_written(string text, string written) =>
        Assert.Equal(written, Weights.Parse(text).ToString());

    [Theory]
    [InlineData("")]
    [InlineData("0,0")]
    [InlineData("1,-1,1")]
    [InlineData("3..2")]
    [InlineData("NaN")]
    public void Unusable_weights_are_refused(string text) => Assert.Throws<FormatException>(() => Weights.Parse(text));
}
