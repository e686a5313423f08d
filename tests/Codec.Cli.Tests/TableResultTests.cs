using System.Text;
using System.Text.Json;

namespace OmegaK.Cli.Tests;

/// <summary>What `cluster` and `classify` give back: the table with its labels, and the clusters' shapes.</summary>
public sealed class TableResultTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("t.csv", "n,x\n\"a, \"\"b\"\"\",1\n=c,NA\nd,-3\n", "n,x,cluster\n\"a, \"\"b\"\"\",1,0\n'=c,NA,\nd,-3,0\n")]
    [InlineData("t.csv", "Title\ncluster;x\nä;1,5\nb;2\nTotal;3,5\n", "cluster;x;cluster_2\nä;1,5;0\nb;2;0\nTotal;3,5;\n")]
    [InlineData("t.txt", "\"x\" \"y\"\n\"a b\" 1 2\n\"c\" 3 5\n", ",x,y,cluster\na b,1,2,0\nc,3,5,0\n")]
    [InlineData("t.csv", "\ufeff7\t2\n3\t5\n", "\ufeff7\t2\t0\n3\t5\t0\n")]
    public void The_table_is_written_back_in_its_own_form(string name, string table, string expected)
    {
        _box.Write(name, Encoding.UTF8.GetBytes(table));

        _box.Run($"cluster ./{name} -k 1 --missing skip --output ./out.csv").Succeeded();

        Assert.Equal(expected, Encoding.UTF8.GetString(_box.Read("out.csv")));
    }

    [Fact]
    public void A_mixture_adds_its_probabilities()
    {
        File.WriteAllText(_box["t.csv"], "x\n0\n1\n2\n100\n101\n102\n");

        string[] lines = _box.Run("cluster ./t.csv -k 2 --method gaussian-mixture --output -").Succeeded().Text.Split('\n');

        Assert.Equal("x,cluster,probability_0,probability_1", lines[0]);
        Assert.Equal(["0,1,0", "1,0,1"], new[] { lines[1][2..], lines[4][4..] }.Order());
    }

    [Fact]
    public void A_skipped_row_has_null_and_an_empty_line()
    {
        File.WriteAllText(_box["t.csv"], "x,y,kind\n0,0,a\nNA,1,a\n0,1,\n9,9,b\n9,8,b\n");

        var clusters = _box.Run("cluster ./t.csv -k 2 --missing skip --truth kind --labels ./a --steps --json").Succeeded().Json;
        var classes = _box.Run("classify ./t.csv ./t.csv --missing skip --labels ./b --output ./c --json").Succeeded().Json;

        Assert.Matches(@"^\[(\d),null,\1,(\d),\2\]$", clusters.GetProperty("labels").GetRawText());
        Assert.Equal(JsonValueKind.Null, clusters.GetProperty("steps")[0].GetProperty("labels")[1].ValueKind);
        Assert.Matches(@"^\d\n\n\d\n\d\n\d\n\z", File.ReadAllText(_box["a"]));
        Assert.Equal(1, clusters.GetProperty("adjustedRand").GetDouble());
        Assert.Equal("""["a",null,"a","b","b"]""", classes.GetProperty("labels").GetRawText());
        Assert.Equal(1, classes.GetProperty("accuracy").GetDouble());
        Assert.Equal("a\n\na\nb\nb\n", File.ReadAllText(_box["b"]));
        Assert.Equal(["x,y,kind,predicted", "0,0,a,a", "NA,1,a,", "0,1,,a"], File.ReadLines(_box["c"]).Take(4));
    }

    [Theory]
    [InlineData("", 0.6, 0.8)]
    [InlineData("--method k-discs", 0.6, 0.8)]
    [InlineData("--standardise", 0.70711, 0.70711)]
    public void A_line_s_size_centre_and_basis_are_given(string options, double x, double y)
    {
        File.WriteAllText(_box["t.csv"], "x,y\n7,16\n10,20\n13,24\n");

        var result = _box.Run($"cluster ./t.csv -k 1 {options} --json").Succeeded().Json;

        Assert.Equal("[3] [1]", $"{result.GetProperty("sizes")} {result.GetProperty("dimensions")}");
        Assert.Equal([10, 20], Rounded(result.GetProperty("centres")[0]));
        Assert.Equal([x, y], Rounded(Assert.Single(result.GetProperty("bases")[0].EnumerateArray())));
        Assert.Matches($@"centre 0 +10 +20\n +axis 1 +{x:F3} +{y:F3}\n", _box.Run($"cluster ./t.csv -k 1 {options}").Text);
    }

    [Fact]
    public void No_two_outputs_share_a_file()
    {
        File.WriteAllText(_box["t.csv"], "x\n1\n2\n");

        _box.Run("cluster ./t.csv --labels ./a --output ./a --plot ./p.svg").Failed(2, "name the same file");
        _box.Run("cluster ./t.csv --output ./t.csv").Failed(2, "overwrite the input");
    }

    private static double[] Rounded(JsonElement vector) => [.. vector.EnumerateArray().Select(x => Math.Round(x.GetDouble(), 5))];
}
