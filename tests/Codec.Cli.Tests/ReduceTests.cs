using System.Text.Json;

namespace OmegaK.Cli.Tests;

public sealed class ReduceTests : IDisposable
{
    private readonly Sandbox _box = new();
    private readonly Random _random = new(1);

    // Two groups, which differ in b alone.
    public ReduceTests() => _box.WriteTable("t.csv", "a,b,c,group", 60, i => [Noise(), 9 * (i % 2) + Noise(), Noise(), i % 2]);

    public void Dispose() => _box.Dispose();

    [Fact]
    public void PCA_gives_the_axis_of_a_line_and_each_row_s_place_on_it()
    {
        File.WriteAllText(_box["line.csv"], "x,name,y\n1,p,1\n4,q,5\nNA,r,0\n7,s,9\n");

        var json = _box.Run("reduce ./line.csv --dimension 1 --missing skip --output ./out.csv --json").Succeeded().Json;

        Assert.Equal("name,component_1\np,-5\nq,0\nr,\ns,5\n", File.ReadAllText(_box["out.csv"]));
        Assert.Equal("[[-5],[0],null,[5]]", json.GetProperty("coordinates").GetRawText());
        Assert.Equal([0.6, 0.8], json.GetProperty("weights")[0].Deserialize<double[]>(), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(1, json.GetProperty("shares")[0].GetDouble(), 1e-6);
    }

    [Theory]
    [InlineData("pca --dimension 1")]
    [InlineData("svd --dimension 1")]
    [InlineData("kernel-pca --dimension 1 --sigma 3")]
    [InlineData("kernel-pca --dimension 5 --degree 2")]
    [InlineData("ica --dimension 1")]
    [InlineData("random-projection --rule signs")]
    [InlineData("filter --dimension 1")]
    [InlineData("wrapper -k 2 --dimension 1")]
    public void Each_method_keeps_two_groups_apart_and_draws_them(string method)
    {
        byte[] table = _box.Run($"reduce ./t.csv --truth group --method {method} --output - --plot ./p.svg").Succeeded().Bytes;

        var clusters = _box.Run("cluster - -k 2 --method k-means --truth group --json", table).Succeeded().Json;
        Assert.Equal(1, clusters.GetProperty("adjustedRand").GetDouble());
        Assert.Contains("1 (30)", File.ReadAllText(_box["p.svg"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_chosen_column_stays_as_it_was_written()
    {
        string table = _box.Run("reduce ./t.csv --truth group --method wrapper -k 2 --dimension 1 --standardise --output -").Text;

        Assert.Equal(File.ReadLines(_box["t.csv"]).Select(line => line.Split(',')).Select(cells => $"{cells[1]},{cells[3]}"),
            table.TrimEnd().Split('\n'));
    }

    [Fact]
    public void Robust_PCA_finds_a_line_that_wrong_cells_hide_from_PCA()
    {
        _box.WriteTable("wide.csv", string.Join(',', "abcdefghijklmnop".ToCharArray()), 100,
            i => [.. Enumerable.Range(0, 16).Select(_ => i + (Noise() < 0.03 ? 5000.0 : 0))]);

        Assert.All(Axis("robust-pca"), weight => Assert.Equal(0.25, weight, 0.01));
        Assert.Contains(Axis("pca"), weight => Math.Abs(weight) > 0.5);

        double[] Axis(string method) => _box.Run($"reduce ./wide.csv --method {method} --dimension 1 --json").Succeeded().Json
            .GetProperty("weights")[0].Deserialize<double[]>();
    }

    [Fact]
    public void Robust_PCA_warns_of_too_few_columns() => Assert.Contains(
        "fewer than 10", _box.Run("reduce ./t.csv --method robust-pca").Succeeded().Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("--method tsne", 2, "kernel-pca")]
    [InlineData("--sigma 1", 2, "pca has no --sigma")]
    [InlineData("--method wrapper", 2, "needs -k")]
    [InlineData("--method kernel-pca --sigma 1 --degree 2", 2, "cannot be used together")]
    [InlineData("--dimension 5", 1, "number of columns, 4")]
    [InlineData("--truth kind", 1, "kind")]
    public void What_cannot_be_done_is_refused_and_writes_nothing(string options, int exitCode, string cause)
    {
        _box.Run($"reduce ./t.csv {options} --output ./out.csv").Failed(exitCode, cause);
        Assert.Equal(["t.csv"], _box.Files);
    }

    private double Noise() => _random.NextDouble();
}
