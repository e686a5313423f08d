using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Reflection;
using OmegaK.Benchmarks.Peers;
using OmegaK.Benchmarks.Peers.Output;
using OmegaK.Benchmarks.Peers.Parts;

if (args is [DecodeProbe.First or DecodeProbe.Steady, string probed])
    return DecodeProbe.Run(args[0], probed);

string repository = Path.GetFullPath(
    Assembly.GetExecutingAssembly().GetCustomAttributes<AssemblyMetadataAttribute>().Single().Value!);
var parts = new OrderedDictionary<string, Func<Bench, string>>
{
    ["speed"] = Speed.Measure,
    ["threads"] = Threads.Measure,
    ["targets"] = Targets.Measure,
    ["start"] = StartUp.Measure,
    ["library"] = Library.Measure,
    ["scale"] = Scale.Measure,
    ["lossless"] = Lossless.Measure,
    ["screens"] = Screens.Measure,
    ["jpegs"] = Jpegs.Measure,
    ["jpeg-memory"] = Jpegs.MeasureMemory,
    ["browser"] = Browser.Measure,
    ["rates"] = Rates.Measure,
    ["tools"] = Tools.Measure,
    ["efforts"] = Tools.MeasureEfforts,
    ["generations"] = Generations.Measure,
};

string partNames = string.Join(", ", parts.Keys);
var words = new Argument<string[]>("INPUT... PART")
{
    Description = $"Images or folders of them, and then what to measure: {partNames}.",
    Arity = ArgumentArity.OneOrMore,
};
var omk = new Option<FileInfo>("--omk") { Description = "A published omk. Default: publish this checkout." }.AcceptExistingOnly();
var site = new Option<DirectoryInfo>("--site") { Description = "A published wwwroot. Default: publish this checkout." };
var docs = new Option<string>("--out") { Description = "The folder for benchmarks.md and its plots. Default: docs." };
var runs = new Option<int?>("--runs") { Description = $"How often a timed command runs. Default: {Bench.UsualRuns}." };
var most = new Option<int?>("--images") { Description = "Use only this many images, spread over the inputs." };
var megapixels = new Option<int?>("--megapixels") { Description = "Of the picture that scale or jpeg-memory makes." };
var command = new RootCommand("Measures omk beside its peers, and writes the tables and plots of docs/benchmarks.md.")
{
    words, omk, site, docs, runs, most, megapixels,
};
command.Validators.Add(given =>
{
    if (new[] { runs, most, megapixels }.Any(count => given.GetResult(count)?.Tokens is [{ Value: not [> '0', ..] }]))
        given.AddError("--runs, --images and --megapixels are at least 1.");
});
words.Validators.Add(given =>
{
    var (inputs, chosen) = Divide([.. given.Tokens.Select(token => token.Value)]);
    if (inputs.FirstOrDefault(path => !Path.Exists(path)) is { } missing)
        given.AddError($"'{missing}' is not a file, a folder or one of the parts that follow them: {partNames}.");
    else if (chosen is [])
        given.AddError($"Name a part after the images: {partNames}.");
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

// The first word is always an input, so a folder may have the name of a part.
(string[] Inputs, string[] Parts) Divide(string[] all)
{
    int count = all.Skip(1).Reverse().TakeWhile(parts.ContainsKey).Count();
    return (all[..^count], all[^count..]);
}

void Run(ParseResult given)
{
    var (inputs, chosen) = Divide(given.GetValue(words)!);
    Tool.Output(Path.Join(repository, "benchmarks", "programs", "install"));
    var programs = new Programs(
        given.GetValue(omk)?.FullName ?? Publish("Codec.Cli", "omk", "omk"), Path.Join(repository, "artifacts", "peers"));
    var settings = new Settings(
        inputs, new(() => given.GetValue(site)?.FullName ?? Publish("Codec.Web", "web", "wwwroot")),
        given.GetValue(docs) ?? Path.Join(repository, "docs"),
        given.GetValue(runs), given.GetValue(most), given.GetValue(megapixels));
    using var bench = new Bench(settings, programs);
    foreach (string part in chosen)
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
