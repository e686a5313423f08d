using System.Text.Json;

namespace OmegaK.Cli.Tests;

public sealed class PaperTests(PaperTests.Run run) : IClassFixture<PaperTests.Run>
{
    [Fact]
    public void Every_experiment_is_printed_and_drawn()
    {
        Assert.Equal(
            ["Figure 1", "Figure 2", "Figure 3", "Figure 4", "Figure 5", "Figure 6, Example 1", "Figure 7, Example 2", "Table 1",
                "Example 3"],
            run.Experiments.Select(each => each.GetProperty("name").GetString()));
        Assert.All(Enumerable.Range(1, 7), figure => Assert.Contains($">Figure {figure}", run.Sheet, StringComparison.Ordinal));
        Assert.Equal(18, run.Page.Split("<svg").Length - 1);
    }

    [Fact]
    public void The_image_s_name_stays_text() => Assert.Contains("a&amp;b.png", run.Page, StringComparison.Ordinal);

    [Theory]
    [InlineData("seconds until the lines cross", 0.1)]
    [InlineData("places of 10,000 in another region", 0)]
    [InlineData("sizes, the same, algebraic start", 4)]
    [InlineData("S1, centre", 0.06)]
    [InlineData("S1, eigenvalues", 0.2)]
    [InlineData("S2, eigenvalues", 0.2)]
    [InlineData("ε", 0.05)]
    [InlineData("dimensions", 0)]
    [InlineData("parameters", 4)]
    public void Our_numbers_are_near_the_paper_s(string quantity, double tolerance) =>
        Assert.Equal(run.Values(quantity, "paper"), run.Values(quantity), (a, b) => Math.Abs(a - b) <= tolerance);

    [Fact]
    public void Between_two_lines_lies_a_saddle() =>
        Assert.InRange(run.Values("greatest distance from the saddle 4z = y² - x²")[0], 0, 1e-5);

    [Theory]
    [InlineData("adjusted Rand index of those four")]
    [InlineData("  with a disc for the circle")]
    public void Example_2_is_parted_from_the_algebraic_start_and_not_by_the_least_energy(string quantity)
    {
        double[] indices = run.Values(quantity), energies = run.Values("energy of the first two");

        Assert.InRange(indices[0], 0.4, 0.8);
        Assert.InRange(indices[1], 0.95, 1);
        Assert.True(energies[0] < energies[1]);
    }

    [Fact]
    public void Example_3_counts_as_the_report_does()
    {
        var counts = run.Report.GetProperty("parameters");

        Assert.Equal([counts.GetProperty("adaptive").GetDouble(), counts.GetProperty("uniform").GetDouble()],
            run.Values("  parameters", occurrence: 1));
    }

    [Fact]
    public void No_clusters_beat_the_bound_of_one_PCA() => Assert.InRange(
        run.Values("least % left with the paper's dimensions")[1],
        0.01, run.Values("  % of the squared error left", "ours", 3)[1]);

    [Fact]
    public void An_image_of_one_block_is_enough()
    {
        using var box = new Sandbox();
        box.Write("dot.png", Sandbox.Png(Sandbox.Photo(1, 1)));

        Assert.Contains("Example 3", box.Run("paper ./dot.png").Succeeded().Text, StringComparison.Ordinal);
    }

    [Fact]
    public void The_blocks_count_against_the_memory_limit()
    {
        using var box = new Sandbox();
        box.Write("a.png", Sandbox.Png(Sandbox.Photo(400, 296)));

        box.Run("paper ./a.png --max-memory 2M").Failed(1, "a.png", "analysing the blocks");
    }

    /// <summary>One run of the command, which the tests share.</summary>
    public sealed class Run
    {
        public Run()
        {
            using var box = new Sandbox();
            box.Write("a&b.png", Sandbox.Png(Sandbox.Photo(128, 96)));
            var json = box.Run("paper ./a&b.png --html ./p.html --plot ./p.svg --json").Succeeded().Json;
            Experiments = [.. json.GetProperty("experiments").EnumerateArray()];
            (Page, Sheet) = (File.ReadAllText(box["p.html"]), File.ReadAllText(box["p.svg"]));
            Report = box.Run("report ./a&b.png --paper --json").Succeeded().Json;
        }

        public JsonElement[] Experiments { get; }

        public JsonElement Report { get; }

        public string Page { get; }

        public string Sheet { get; }

        public double[] Values(string quantity, string side = "ours", int occurrence = 0) => Experiments
            .SelectMany(each => each.GetProperty("findings").EnumerateArray())
            .Where(finding => finding.GetProperty("quantity").GetString() == quantity)
            .ElementAt(occurrence).GetProperty(side).Deserialize<double[]>();
    }
}
