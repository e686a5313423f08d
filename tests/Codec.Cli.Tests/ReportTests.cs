using System.Text.Json;
using System.Text.RegularExpressions;
using OmegaK.Codec;

namespace OmegaK.Cli.Tests;

public sealed class ReportTests : IDisposable
{
    private readonly Sandbox _box = new();

    public ReportTests() => _box.Write("a.png", Sandbox.Png(Sandbox.Photo(100, 92)));

    public void Dispose() => _box.Dispose();

    [Fact]
    public void To_the_letter_the_dimensions_are_those_of_steps_2_to_6()
    {
        var report = _box.Run("report ./a.png -k 3 --omega 2..5 --error 2% --paper --json --labels ./labels").Succeeded().Json;

        JsonElement[] clusters = [.. report.GetProperty("clusters").EnumerateArray()];
        int[] sizes = Array.ConvertAll(clusters, cluster => cluster.GetProperty("blocks").GetInt32()), kept = [192, 192, 192];
        double budget = report.GetProperty("budget").GetDouble(), spent = 0;
        var ascending = clusters.SelectMany((cluster, index) =>
            cluster.GetProperty("eigenvalues").EnumerateArray().Select(value => (Value: value.GetDouble(), index))).Order();
        foreach (var (_, index) in ascending.TakeWhile(axis => (spent += axis.Value * sizes[axis.index]) <= budget))
            kept[index]--;
        Assert.Equal(kept, clusters.Select(cluster => cluster.GetProperty("dimension").GetInt32()));
        Assert.Equal(0.02 * report.GetProperty("totalError").GetDouble(), budget, 1e-6);

        long parameters = sizes.Zip(kept, (size, dimension) => size * dimension).Sum();
        Assert.Equal(parameters, Counts(report, "parameters")[0]);
        Assert.Equal(parameters + 192 * (kept.Sum() + 3) + 13 * 12, Counts(report, "storedValues")[0]);
        Assert.Equal(sizes, File.ReadLines(_box["labels"]).Order().CountBy(label => label).Select(size => size.Value));
    }

    [Fact]
    public void Reassignment_saves_parameters_within_the_budget_on_any_number_of_threads()
    {
        const string line = "report ./a.png -k 2 --omega 2..5 --psnr 38 --json";

        var (moved, letter) = (_box.Run($"{line} --threads 1").Succeeded(), _box.Run($"{line} --paper").Json);

        long[] counts = Counts(moved.Json, "parameters");
        Assert.Equal(counts.Order(), counts);
        Assert.True(counts[0] < Counts(letter, "parameters")[0]);
        Assert.InRange(moved.Json.GetProperty("psnr").GetDouble(), 38, 39);
        Assert.Equal(moved.Text, _box.Run($"{line} --threads 3").Text);
    }

    [Fact]
    public void The_parts_of_the_real_files_sum_to_what_encode_writes_without_metadata()
    {
        var photo = Sandbox.Photo(100, 92);
        var tagged = photo.Info with { Metadata = new PictureMetadata { Xmp = "<x:xmpmeta/>"u8.ToArray() } };
        _box.Write("a.png", Sandbox.Png(new Picture(tagged, photo.Samples.ToArray())));

        var files = _box.Run("report ./a.png -k 1 --psnr 36 --json").Succeeded().Json.GetProperty("files").EnumerateArray()
            .ToArray();

        Assert.Equal(["builtin", "none"], files.Select(file => file.GetProperty("dictionary").GetString()));
        Assert.All(files, file =>
        {
            var encoded = _box.Run($"encode ./a.png - --strip --psnr 36 --dictionary {file.GetProperty("dictionary")}")
                .Succeeded();
            Assert.Equal(encoded.Bytes.Length, file.GetProperty("bytes").EnumerateObject().Sum(part => part.Value.GetInt32()));
            Assert.InRange(file.GetProperty("bytes").GetProperty("framing").GetInt32(), 0, 32);
        });
    }

    [Theory]
    [InlineData(1, 1, 3, 8)]
    [InlineData(20, 9, 2, 16)]
    public void A_picture_of_one_colour_with_fewer_blocks_than_clusters_needs_no_parameters(
        int width, int height, int channels, int depth)
    {
        _box.Write("flat.png", Sandbox.Png(new Picture(new PictureInfo(width, height, channels, depth))));

        var report = _box.Run("report ./flat.png -k 9 --json --html ./page").Succeeded().Json;

        Assert.Equal([0, 0, 0], Counts(report, "parameters"));
        Assert.Equal(JsonValueKind.Null, report.GetProperty("psnr").ValueKind);
        Assert.DoesNotMatch("NaN|Infinity", Regex.Replace(File.ReadAllText(_box["page"]), "base64,[^\"]*", ""));
    }

    [Fact]
    public void The_page_is_self_contained_and_shows_the_file_s_name_as_text()
    {
        _box.Write("a&lt;'.png", Sandbox.Png(Sandbox.Photo()));

        string table = _box.Run("report ./a&lt;'.png -k 2 --omega 1..2 --html ./page").Succeeded().Text;

        string page = File.ReadAllText(_box["page"]);
        Assert.Contains("<h1>a&amp;lt;&#39;.png</h1>", page, StringComparison.Ordinal);
        Assert.All(Regex.Matches(page, "(?:src|href)=\"(.{5})"), link => Assert.Equal("data:", link.Groups[1].Value));
        Assert.Equal(2, Regex.Count(page, "<svg"));
        Assert.Matches(@"(?s)cluster +blocks +dimension.*adaptive.*uniform.*one PCA.*--dictionary none", table);
    }

    [Theory]
    [InlineData("./none.png --html ./page", 1, "no such file")]
    [InlineData("./a.png --omega 192..199 --labels ./labels", 1, "below 192")]
    [InlineData("./a.png --labels ./labels --html ./no/page", 1, "no such file")]
    [InlineData("./a.png --labels ./x --html ./x", 2, "the same file")]
    [InlineData("./a.png --html ./a.png", 2, "overwrite the input")]
    [InlineData("./a.png --error 1% --psnr 30", 2, "cannot be used together")]
    public void A_failure_is_one_line_and_leaves_no_output(string arguments, int exitCode, string cause)
    {
        _box.Run($"report {arguments}").Failed(exitCode, cause);
        Assert.Equal(["a.png"], _box.Files);
    }

    private static long[] Counts(JsonElement report, string name) =>
        Array.ConvertAll(["adaptive", "uniform", "globalPca"], key => report.GetProperty(name).GetProperty(key).GetInt64());
}
