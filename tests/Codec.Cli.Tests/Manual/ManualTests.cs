using System.CommandLine;
using System.Text.RegularExpressions;
using OmegaK.Codec.Tests;

namespace OmegaK.Cli.Tests.Manual;

/// <summary>Holds every Markdown page to the product. These tests change the current folder, so they run alone.</summary>
[Collection(nameof(ManualTests))]
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
public sealed class ManualTests
{
    private static readonly Command Root = CommandLine.Root();

    // The flags in their sentences are those of dotnet and of the benchmarks.
    private static readonly string[] PagesOfOtherPrograms = ["docs/install.md", "benchmarks/README.md"];

    public static TheoryData<string> PagesWith(string language) =>
        [.. Page.All.Where(page => page.Code(language) != "").Select(page => page.Name)];

    [UnixTheory]
    [MemberData(nameof(PagesWith), "sh")]
    public void The_commands_of_a_page_run_in_order(string page)
    {
        using var clone = new Clone();
        Script.Run(new Page(page).Code("sh"), clone.Box);
    }

    [Theory]
    [MemberData(nameof(PagesWith), "csharp")]
    public void The_program_of_a_page_runs(string page)
    {
        using var clone = new Clone();
        Snippet.Run(new Page(page).Code("csharp"));
    }

    [UnixTheory]
    [InlineData("omk encode images/coffee.png --losless")]
    [InlineData("omk decode missing.omk && true")]
    [InlineData("omk view missing.omk")]
    [InlineData("diff -q a.jpg clip.gif")]
    [InlineData("dotnet publish src/Missing")]
    [InlineData("dotnet test tests/Codec.Tests --filter MissingTests")]
    [InlineData("dotnet add package OmegaK.Missing")]
    [InlineData("dotnet run --project benchmarks/peers -- images missing")]
    [InlineData("benchmarks/pictures.py --missing")]
    [InlineData("benchmarks/missing.py")]
    public void A_wrong_command_is_noticed(string command)
    {
        using var clone = new Clone();
        Assert.ThrowsAny<Exception>(() => Script.Run(command, clone.Box));
    }

    [Fact]
    public void Commands_within_sentences_name_real_projects() => Assert.All(
        Page.All.SelectMany(page => page.Spans).Select(span => span.Split(' ')).Where(words => words is ["dotnet", _, ..]),
        Unrun.Check);

    [Fact]
    public void Sentences_name_real_verbs_and_flags() => Assert.Empty(
        from page in Page.All
        where !PagesOfOtherPrograms.Contains(page.Name)
        from span in page.Spans
        from word in UnknownWords(Regex.Match(span, @"(?<=(^|\| |\()omk ).*|^--\w.*").Value)
        select $"{page.Name}: {word} in {span}");

    [Fact]
    public void Every_flag_is_in_the_manual()
    {
        var named = Page.All.SelectMany(page => page.Spans).SelectMany(FlagsIn).ToHashSet();
        Assert.DoesNotContain(Root.Subcommands.SelectMany(verb => verb.Options), option => !named.Contains(option.Name));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading() => Assert.Empty(
        from page in Page.All
        from link in page.Links
        where !Leads(page, link.Split('#'))
        select $"{page.Name}: {link}");

    private static bool Leads(Page from, string[] link)
    {
        string target = Repository.PathOf(link[0] == "" ? from.Name : Path.Join(Path.GetDirectoryName(from.Name), link[0]));
        return Path.Exists(target) && (link is [_] || new Page(target).Anchors.Contains(link[1]));
    }

    /// <summary>Without a verb, a flag may be that of any.</summary>
    private static IEnumerable<string> UnknownWords(string arguments)
    {
        string name = Regex.Match(arguments, "^[a-z]+").Value;
        Command[] verbs = [.. Root.Subcommands.Where(verb => name == "" || verb.Name == name)];
        var known = verbs.Append(Root).SelectMany(verb => verb.Options).SelectMany(option => option.Aliases.Append(option.Name));
        return verbs is [] ? [name] : FlagsIn(arguments).Except(known);
    }

    private static IEnumerable<string> FlagsIn(string span) =>
        Regex.Matches(span, @"(?<=^| )--?[a-z][a-z-]*").Select(match => match.Value);
}
