namespace OmegaK.Cli.Tests;

/// <summary>The number of clusters, when none is given.</summary>
public sealed class ChoiceTests : IDisposable
{
    private readonly Sandbox _box = new();
    private readonly Random _random = new(1);

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("", 16, "clear", "")]
    [InlineData("--method k-means", 16, "clear", "")]
    [InlineData("--max-k 9", 9, "end-of-range", "raise --max-k")]
    [InlineData("--method k-means --max-k 16", 16, "end-of-range", "raise --max-k")]
    public void Sixteen_clusters_are_found_or_the_range_is_blamed(string flags, int k, string verdict, string warning)
    {
        _box.WriteTable("t.csv", "x,y", 400, i => [5 * (i % 4) + Noise(), 5 * (i / 4 % 4) + Noise()]);

        var outcome = _box.Run($"cluster ./t.csv --json {flags}").Succeeded();

        Assert.Equal(k, outcome.Json.GetProperty("sizes").GetArrayLength());
        Assert.Equal(verdict, outcome.Json.GetProperty("verdict").GetString());
        Assert.Contains(warning, outcome.Error);
        Assert.Equal(warning == "", outcome.Error == "");
    }

    [Theory]
    [InlineData("omega-k-means", 0)]
    [InlineData("omega-k-means", 50)]
    [InlineData("k-means", 0)]
    [InlineData("k-flats", 0)]
    public void In_one_cloud_no_k_stands_out(string method, double outlier)
    {
        _box.WriteTable("t.csv", "x,y", 300, i => [Noise() + (i == 0 ? outlier : 0), Noise()]);

        Assert.Contains("no k stands out", _box.Run($"cluster ./t.csv --method {method}").Succeeded().Error);
    }

    [Fact]
    public void Long_clusters_get_an_omega_that_keeps_them_whole()
    {
        _box.WriteTable("t.csv", "x,y,class", 300, i => [40 * _random.NextDouble(), i % 3 + Noise() / 10, i % 3]);

        var result = _box.Run("cluster ./t.csv --truth class --json").Succeeded().Json;

        Assert.Equal(1, result.GetProperty("adjustedRand").GetDouble());
        Assert.InRange(result.GetProperty("omega")[1].GetDouble(), 0.99, 1);
    }

    [Fact]
    public void Denclue_drops_peaks_below_the_least_density()
    {
        _box.WriteTable("t.csv", "x,y", 120, i => [(i < 100 ? 0 : 9) + Noise(), Noise()]);

        string Sizes(int least) => _box.Run($"cluster ./t.csv --method denclue --sigma 1 --min-density {least} --json")
            .Succeeded().Json.GetProperty("sizes").GetRawText();

        Assert.Equal(("[100,20]", "[100]"), (Sizes(5), Sizes(30)));
    }

    private double Noise() => _random.NextDouble() - _random.NextDouble();
}
