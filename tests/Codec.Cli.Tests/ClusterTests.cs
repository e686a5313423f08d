using System.Text.Json;
using System.Xml.Linq;
using OmegaK.Cli.Clusters;
using OmegaK.Cli.Plots;

namespace OmegaK.Cli.Tests;

public sealed class ClusterTests : IDisposable
{
    private readonly Sandbox _box = new();

    /// <summary>Two short strokes, far apart and at right angles, in turns.</summary>
    public ClusterTests()
    {
        var random = new Random(1);
        File.WriteAllLines(_box["t.csv"], Enumerable.Range(0, 120).Select(i => i % 2 == 0
            ? $"{i / 120.0},{random.NextDouble() / 20},low"
            : $"{6 + random.NextDouble() / 20},{6 + i / 120.0},=high").Prepend("<x>&,y,kind"));
    }

    public static TheoryData<string> Methods => [.. Method.All(new MethodFlags()).Select(method => method.Name)];

    public void Dispose() => _box.Dispose();

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_parts_two_distant_clusters(string method)
    {
        var result = _box.Run($"cluster ./t.csv --method {method} -k 2 --truth kind --labels ./labels --json").Succeeded().Json;

        Assert.Equal(method, result.GetProperty("method").GetString());
        Assert.Equal(1, result.GetProperty("adjustedRand").GetDouble());
        Assert.Equal(Items(result, "labels"), File.ReadLines(_box["labels"]));
    }

    [Theory]
    [InlineData("omega-k-means")]
    [InlineData("k-means")]
    [InlineData("k-flats")]
    [InlineData("spectral")]
    public void Without_k_the_number_of_clusters_comes_from_the_data(string method) =>
        Assert.Equal(2,
            Items(_box.Run($"cluster ./t.csv --method {method} --json").Succeeded().Json, "labels").Distinct().Count());

    [Theory]
    [InlineData("0%", "2")]
    [InlineData("0.1%", "1")]
    [InlineData("5%", "0")]
    public void The_budget_sets_the_dimensions(string budget, string dimension) => Assert.Equal(
        [dimension, dimension], Items(_box.Run($"cluster ./t.csv -k 2 --error {budget} --json").Succeeded().Json, "dimensions"));

    [Fact]
    public void Steps_lead_to_the_result_and_each_has_a_panel()
    {
        const string line = "cluster ./t.csv --method k-means -k 5 --start random --json";

        var (plain, stepped) = (_box.Run(line).Json, _box.Run($"{line} --steps --plot ./p.svg").Succeeded().Json);

        JsonElement[] steps = [.. stepped.GetProperty("steps").EnumerateArray()];
        Assert.Equal(plain.GetProperty("iterations").GetInt32(), steps.Length);
        Assert.Equal(Items(plain, "labels"), Items(steps[^1], "labels"));
        Assert.Equal(steps.Length, Captions("p.svg").Count(text => text.StartsWith("iteration", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("1,y")]
    [InlineData("1")]
    public void A_plot_is_well_formed_and_shows_a_column_s_name_as_text(string columns)
    {
        _box.Run($"cluster ./t.csv -k 2 --columns {columns} --plot ./p.svg").Succeeded();

        Assert.Contains("<x>&", Captions("p.svg"));
    }

    [Fact]
    public void A_PNG_plot_has_each_cluster_s_points_and_region()
    {
        _box.Run("cluster ./t.csv -k 2 --plot ./p.png").Succeeded();

        var colours = Sandbox.Load(_box["p.png"]).Samples.ToArray().Chunk(3).Select(rgb => (rgb[0], rgb[1], rgb[2])).ToHashSet();
        foreach (var colour in new[] { Palette.Of(0), Palette.Of(1) })
        {
            var tint = Palette.Mix(colour, System.Drawing.Color.White, 0.85f);
            Assert.Superset(new HashSet<(byte, byte, byte)> { (colour.R, colour.G, colour.B), (tint.R, tint.G, tint.B) },
                colours);
        }
    }

    [Theory]
    [InlineData("cluster ./t.csv -k 121 --labels ./labels", 1, "t.csv: cannot make 121 clusters of 120 points")]
    [InlineData("cluster ./t.csv --method k-flats --dimension 2", 1, "dimension must be below")]
    [InlineData("cluster ./t.csv --columns y,z", 1, "no column 'z'; the table has <x>&, y, kind")]
    [InlineData("cluster ./t.csv --columns y,kind --plot ./p.png", 1, "line 2, column 3 (kind): 'low' is not a number")]
    [InlineData("cluster ./t.csv --method dbscan", 2, "one of omega-k-means, k-means")]
    [InlineData("cluster ./t.csv --method spectral --steps", 2, "spectral has no --steps")]
    [InlineData("cluster ./t.csv --method consensus --rule mixture", 1, "needs the number of clusters")]
    [InlineData("cluster ./t.csv --plot ./p.gif", 2, ".svg or .png")]
    [InlineData("cluster ./t.csv --labels ./t.csv", 2, "overwrite the input")]
    [InlineData("classify ./t.csv ./t.csv --label sort", 1, "no column 'sort'")]
    public void A_failure_is_one_line_and_leaves_no_output(string line, int exitCode, string cause)
    {
        _box.Run(line).Failed(exitCode, cause);
        Assert.Equal(["t.csv"], _box.Files);
    }

    [Theory]
    [InlineData("kind;y;<x>&\n=high;6,5;6\n=high;0;0,5\n", 0.5)]
    [InlineData("6,6.5,=high\n0.5,0,low\n", 1.0)]
    [InlineData("y,<x>&\n6.5,6\n0,0.5\n", null)]
    [InlineData("6,6.5\n0.5,0\n", null)]
    public void Classify_matches_columns_by_name_or_position(string test, double? accuracy)
    {
        File.WriteAllText(_box["new.csv"], test);

        var result = _box.Run("classify ./t.csv ./new.csv --label kind --standardise --json --labels ./labels").Succeeded().Json;

        Assert.Equal(["=high", "low"], Items(result, "labels"));
        Assert.Equal(["'=high", "low"], File.ReadLines(_box["labels"]));
        Assert.Equal(accuracy, result.TryGetProperty("accuracy", out var measured) ? measured.GetDouble() : null);
    }

    [Fact]
    public void Classes_that_are_whole_numbers_stay_numbers()
    {
        File.WriteAllText(_box["n.csv"], "x,digit\n0,7\n1,7.0\n8,10\n9,10\n");

        Assert.Equal("[7,7,10,10]",
            _box.Run("classify ./n.csv ./n.csv --json").Succeeded().Json.GetProperty("labels").GetRawText());
    }

    [Fact]
    public void A_class_with_a_separator_in_its_name_stays_one_cell()
    {
        File.WriteAllText(_box["n.csv"], "x,kind\n0,\"a,=1+1\"\n9,5\" pipe\n");

        _box.Run("classify ./n.csv ./n.csv --labels ./labels").Succeeded();

        Assert.Equal(["\"a,=1+1\"", "\"5\"\" pipe\""], File.ReadLines(_box["labels"]));
    }

    private static string[] Items(JsonElement json, string name) =>
        [.. json.GetProperty(name).EnumerateArray().Select(item => $"{item}")];

    private string[] Captions(string file) =>
        [.. XDocument.Load(_box[file]).Descendants().Where(element => element.Name.LocalName == "text")
            .Select(text => text.Value)];
}
