using System.Text.RegularExpressions;
using OmegaK.Codec.Tests;

namespace OmegaK.Cli.Tests.Manual;

/// <summary>
/// Commands that build, install, serve or measure, which a test has no time for. They must name what the repository really has.
/// </summary>
internal static class Unrun
{
    public static string[] Programs { get; } =
    [
        "dotnet", "npm", "sudo", "python3", "/usr/bin/python3",
        .. Directory.GetFiles(Repository.PathOf(".ci"))
            .Concat(Directory.GetFiles(Repository.PathOf("benchmarks"), "*.py", SearchOption.AllDirectories))
            .Select(path => Path.GetRelativePath(Repository.PathOf("."), path).Replace('\\', '/')),
    ];

    /// <summary>Checks a command, and makes the folder that later commands expect of it.</summary>
    public static void StandIn(string[] words)
    {
        Check(words);
        if (words[0] == "dotnet" && After("-o", words) is { } output)
            Directory.CreateDirectory(words.Contains("src/Codec.Web") ? output + "/wwwroot" : output);
    }

    public static void Check(string[] words)
    {
        switch (words)
        {
            case ["dotnet", "build" or "pack" or "publish" or "test", var project, ..] when project[0] != '-':
                string source = SourceOf(project);
                if (After("--filter", words) is { } filter)
                    Assert.DoesNotContain(filter.Split('.'), name => !source.Contains(name, StringComparison.Ordinal));
                break;
            case ["dotnet", "run", ..]:
                CheckArguments(SourceOf(After("--project", words)), [.. words.SkipWhile(word => word != "--").Skip(1)]);
                break;
            case ["dotnet", "tool" or "add", _, var package, ..]:
                Assert.Contains(package, Directory.GetDirectories(Repository.PathOf("src")).SelectMany(PackagesIn));
                break;
            case ["dotnet", "build" or "pack" or "test" or "new", ..]:
            case ["sudo", "apt-get", "install", ..] or ["python3", "-m", ..]:
                break;
            case ["npm", "pack", var folder]:
                Assert.True(Directory.Exists(folder), $"nothing was published to {folder}");
                break;
            case ["python3" or "/usr/bin/python3", .. var rest]:
                Check(rest);
                break;
            default:
                Assert.True(File.Exists(Repository.PathOf(words[0])), $"no check for: {string.Join(' ', words)}");
                CheckArguments(File.ReadAllText(Repository.PathOf(words[0])), [.. words.Where(word => word[0] == '-')]);
                break;
        }
    }

    /// <summary>Each flag must be a string in the program, and so must each word between the input and the flags.</summary>
    private static void CheckArguments(string source, string[] arguments) => Assert.DoesNotContain(
        arguments.TakeWhile(word => word[0] != '-').Skip(1).Concat(arguments.Where(word => word[0] == '-')),
        word => !source.Contains($"\"{word}\"", StringComparison.Ordinal));

    private static string After(string flag, string[] words) => words.SkipWhile(word => word != flag).ElementAtOrDefault(1);

    private static string SourceOf(string project)
    {
        Assert.Single(Directory.GetFiles(Repository.PathOf(project), "*.csproj"));
        return string.Concat(
            Directory.GetFiles(Repository.PathOf(project), "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText));
    }

    private static IEnumerable<string> PackagesIn(string folder) => Directory.GetFiles(folder, "*.csproj")
        .SelectMany(project => Regex.Matches(File.ReadAllText(project), "<(?:PackageId|AssemblyName)>(.+)</"))
        .Select(match => match.Groups[1].Value);
}
