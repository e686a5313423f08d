using System.CommandLine.Parsing;
using System.Diagnostics;
using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Tests;

public sealed class UsageTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("encrypt a", "unknown verb 'encrypt'")]
    [InlineData("encode", "IN is missing")]
    [InlineData("encode ./a.png --losless", "unknown option '--losless'")]
    [InlineData("encode ./a.png ./b ./c", "unexpected argument")]
    [InlineData("encode ./a.png -q 101", "from 0 to 100, not '101'")]
    [InlineData("encode ./a.png -q -1", "from 0 to 100, not '-1'")]
    [InlineData("encode ./a.png -q NaN", "not 'NaN'")]
    [InlineData("encode ./a.png --psnr 40,5", "not '40,5'")]
    [InlineData("encode ./a.png --error 120%", "percentage")]
    [InlineData("encode ./a.png --size 0", "positive count")]
    [InlineData("encode ./a.png --size 99999999999999999G", "positive count")]
    [InlineData("encode ./a.png --effort 10", "from 1 to 9")]
    [InlineData("encode ./a.png --threads 0", "--threads")]
    [InlineData("encode ./a.png -k 16385", "from 0 to 16384")]
    [InlineData("encode ./a.png --omega 192..199", "below 192")]
    [InlineData("encode ./a.png --omega 19..10", "a range of dimensions")]
    [InlineData("encode ./a.png --tune loud", "perceptual, psnr")]
    [InlineData("encode ./a.png -q 50 --lossless", "cannot be used together")]
    [InlineData("encode ./a.png - --json", "--json needs standard output")]
    [InlineData("decode ./a.png ./a.xyz", ".xyz is not written")]
    [InlineData("decode ./a.png --crop 0,0,0,5", "X,Y,W,H")]
    [InlineData("compare - -", "only one")]
    public void Bad_usage_gets_one_line_and_exit_2(string line, string cause)
    {
        _box.Write("a.png", Sandbox.Png(Sandbox.Photo()));
        _box.Run(line).Failed(2, cause);
        Assert.Equal(["a.png"], _box.Files);
    }

    [Theory]
    [InlineData("1500", 1500)]
    [InlineData("50k", 50_000)]
    [InlineData("2.01k", 2010)]
    [InlineData("2M", 2_000_000)]
    public void Counts_are_in_powers_of_a_thousand(string text, long expected)
    {
        var option = Flags.Count("--size", "");
        Assert.Equal(expected, new System.CommandLine.Command("omk") { option }.Parse(["--size", text]).GetValue(option));
    }

    [Fact]
    public void Every_verb_shows_examples_that_parse()
    {
        foreach (var verb in CommandLine.Root().Subcommands.Cast<Verb>())
        {
            Assert.Contains(verb.Examples[0], _box.Run($"{verb.Name} --help").Succeeded().Text, StringComparison.Ordinal);
            foreach (string example in verb.Examples)
            {
                string arguments = example[(example.IndexOf("omk ", StringComparison.Ordinal) + 4)..].Split('>', '|', ')')[0];
                Assert.Empty(CommandLine.Root().Parse([.. CommandLineParser.SplitCommandLine(arguments)]).Errors);
            }
        }
    }

    [Fact]
    public void A_choice_is_completed_only_by_its_own_words() => Assert.Empty(
        from verb in CommandLine.Root().Subcommands
        from option in verb.Options
        where option.HelpName?.Contains('|', StringComparison.Ordinal) == true
        from word in option.GetCompletions(System.CommandLine.Completions.CompletionContext.Empty)
        where !option.HelpName.Split('|').Contains(word.Label)
        select $"{verb.Name} {option.Name} {word.Label}");

    [UnixFact]
    public void Bash_completes_verbs_options_and_values()
    {
        _box.Write("omk.bash", _box.Run("completion bash").Succeeded().Bytes);
        const string script = """
            source omk.bash
            try() { COMP_WORDS=(omk "$@"); COMP_CWORD=$#; _omk; echo "${COMPREPLY[@]}"; }
            try enc; try encode --los; try encode --tune pe; try encode photo; try completion z
            """;
        using var bash = Process.Start(
            new ProcessStartInfo("bash", ["-c", script]) { WorkingDirectory = _box.Root, RedirectStandardOutput = true });
        Assert.Equal("encode\n--lossless\nperceptual\n\nzsh\n", bash.StandardOutput.ReadToEnd());
    }

    [Fact]
    public void Control_codes_in_a_name_are_spelled_out() =>
        _box.Run(["info", "./a\e[2J\n\u202eb"]).Failed(1, @"a\u001b[2J\u000a\u202eb");

    [Theory]
    [InlineData(false, false, "omk: bad\n")]
    [InlineData(true, false, "\r\e[Kbusy\r\e[Komk: bad\n")]
    [InlineData(true, true, "\r\e[Kbusy\r\e[K\e[31momk:\e[0m bad\n")]
    public void Progress_and_colour_reach_only_a_screen_that_wants_them(bool screen, bool colour, string expected)
    {
        using var error = new MemoryStream();
        var terminal = new Terminal(Stream.Null, Stream.Null, error) { ErrorIsScreen = screen, UsesColour = colour };
        terminal.ShowStatus("busy");
        terminal.Error("bad");
        Assert.Equal(expected, System.Text.Encoding.UTF8.GetString(error.ToArray()));
    }

    [Fact]
    public void Progress_tells_the_time_left() =>
        Assert.Equal(
            "work [######..................]  25%, 3 min left", ProgressLine.Describe("work", 0.25, TimeSpan.FromMinutes(1)));
}
