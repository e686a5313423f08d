using System.Text.RegularExpressions;
using OmegaK.Codec.Tests;

namespace OmegaK.Cli.Tests.Manual;

/// <summary>A Markdown file, by its path in the repository.</summary>
internal sealed class Page(string name)
{
    private static readonly Regex Fence = new(@"^ *```(\w*)\n(.*?)^ *```$", RegexOptions.Multiline | RegexOptions.Singleline);
    private static readonly Regex Span = new("`([^`]+)`");

    private readonly string _text = File.ReadAllText(Repository.PathOf(name));

    public static Page[] All { get; } =
    [
        .. Directory.GetFiles(Repository.PathOf("."), "*.md")
            .Concat(new[] { "docs", "benchmarks", "images", "src", "tests" }.Select(Repository.PathOf).SelectMany(PagesBelow))
            .Select(path => new Page(Path.GetRelativePath(Repository.PathOf("."), path).Replace('\\', '/'))),
    ];

    public string Name => name;

    /// <summary>The code that stands within sentences and tables.</summary>
    public IEnumerable<string> Spans => Span.Matches(Prose).Select(match => match.Groups[1].Value.Replace('\n', ' '));

    /// <summary>The targets of the links and pictures that lie in the repository.</summary>
    public IEnumerable<string> Links =>
        Regex.Matches(Span.Replace(Prose, ""), @"\]\(([^):]+)\)").Select(match => match.Groups[1].Value);

    /// <summary>The names that GitHub gives the headings.</summary>
    public IEnumerable<string> Anchors => Regex.Matches(Prose, "^#+ (.+)$", RegexOptions.Multiline)
        .Select(match => Regex.Replace(match.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));

    private string Prose => Fence.Replace(_text, "");

    /// <summary>The blocks of code in one language, one after another.</summary>
    public string Code(string language) => string.Concat(
        Fence.Matches(_text).Where(match => match.Groups[1].Value == language).Select(match => match.Groups[2].Value));

    private static IEnumerable<string> PagesBelow(string folder) => Directory.GetFiles(folder, "*.md").Concat(
        Directory.GetDirectories(folder).Where(inner => Path.GetFileName(inner) is not ("bin" or "obj")).SelectMany(PagesBelow));
}
