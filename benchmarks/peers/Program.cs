using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Reflection;
using OmegaK.Benchmarks.Peers;
using OmegaK.Benchmarks.Peers.Output;
using OmegaK.Benchmarks.Peers.Parts;

string repository = Path.GetFullPath(
    Assembly.GetExecutingAssembly().GetCustomAttributes<AssemblyMetadataAttribute>().Single().Value!);
var parts = new OrderedDictionary<string, Func<Bench, string>>
{
    ["speed"] = Speed.Measure,
    ["targets"] = Targets.Measure,
    ["start"] = StartUp.Measure,
    ["scale"] = Scale.Measure,
    ["lossless"] = Lossless.Measure,
    ["browser"] = Browser.Measure,
    ["rates"] = Rates.Measure,
    ["tools"] = Tools.Measure,
    ["efforts"] = Tools.MeasureEfforts,
    ["generations"] = Generations.Measure,
};

var folder = new Argument<DirectoryInfo>("FOLDER") { Description = "The images to measure on." }.AcceptExistingOnly();
var chosen = new Argument<string[]>("PART") { Description = "What to measure. Default: every part." }
    .AcceptOnlyFromAmong([.. parts.Keys]);
var omk = new Option<FileInfo>("--omk") { Description = "A published omk. Default: publish this checkout." }.AcceptExistingOnly();
var site = new Option<DirectoryInfo>("--site") { Description = "A published wwwroot. Default: publish this checkout." };
var docs = new Option<string>("--out") { Description = "The folder for benchmarks.md and its plots. Default: docs." };
var quick = new Option<bool>("--quick") { Description = "Run each command once, and encode the scale part at effort 1." };
var most = new Option<int?>("--images") { Description = "Use only this many images, spread over the folder." };
var megapixels = new Option<int?>("--megapixels") { Description = "The larger picture of the scale part. Default: 100." };
var command = new RootCommand("Measures omk beside its peers, and writes the tables and plots of docs/benchmarks.md.")
{
    folder, chosen, omk, site, docs, quick, most, megapixels,
};
command.Validators.Add(given =>
{
    if (new[] { most, megapixels }.Any(count => given.GetResult(count)?.Tokens is [{ Value: not [> '0', ..] }]))
        given.AddError("--images and --megapixels are at least 1.");
});
command.SetAction(given =>
{
    try
    {
        Run(given);
        return 0;
    }
    catch (Exception failure) when (failure.GetBaseException() is BenchmarkException or IOException or Win32Exception)
    {
        Console.Error.WriteLine(failure.GetBaseException().Message);
        return 1;
    }
});
return command.Parse(args).Invoke();

void Run(ParseResult given)
{
    Tool.RequirePeers();
    var settings = new Settings(
        given.GetValue(folder)!, given.GetValue(omk)?.FullName ?? Publish("Codec.Cli", "omk", "omk"),
        new(() => given.GetValue(site)?.FullName ?? Publish("Codec.Web", "web", "wwwroot")),
        given.GetValue(docs) ?? Path.Join(repository, "docs"),
        given.GetValue(quick), given.GetValue(most), given.GetValue(megapixels));
    using var bench = new Bench(settings);
    foreach (string part in given.GetValue(chosen) is [_, ..] named ? named : [.. parts.Keys])
    {
        var clock = Stopwatch.StartNew();
        string section = $"{parts[part](bench)}\n{Method.Describe(bench, part)}\n";
        Page.Replace(Path.Join(settings.Docs, "benchmarks.md"), part, section);
        Console.WriteLine($"{part}, in {clock.Elapsed.TotalSeconds:F0} s:\n\n{section}");
    }
}

string Publish(string project, string output, string product)
{
    string published = Path.Join(repository, "artifacts", output);
    Console.Error.WriteLine($"Publishing {project} in {published}");
    Tool.Output("dotnet", "publish", Path.Join(repository, "src", project), "-c", "Release", "-o", published);
    return Path.Join(published, product);
}
