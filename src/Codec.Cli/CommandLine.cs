using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using OmegaK.Cli.Shell;
using OmegaK.Cli.Verbs;

namespace OmegaK.Cli;

/// <summary>Turns arguments into a verb's run, and every failure into one line and an exit code.</summary>
internal static class CommandLine
{
    // A file's name may begin with '@', so that does not introduce a file of arguments.
    private static readonly ParserConfiguration Syntax = new() { ResponseFileTokenReplacer = null };

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            Dispatch(Root().Parse(WithHelpFlag(arguments), Syntax), terminal);
            return (int)(arguments is [] ? ExitCode.BadUsage : ExitCode.Done);
        }
        catch (Exception exception)
        {
            var failure = CommandException.From(exception);
            terminal.Error(failure.Message);
            return (int)failure.ExitCode;
        }
    }

    public static Command Root() => new("omk", "An image codec that clusters blocks of pixels around flats.")
    {
        new HelpOption(),
        new VersionOption(),
        new EncodeVerb(),
        new DecodeVerb(),
        new InfoVerb(),
        new CompareVerb(),
        new ReportVerb(),
        new PaperVerb(),
        new TrainVerb(),
        new ViewVerb(),
        new ClusterVerb(),
        new ClassifyVerb(),
        new ReduceVerb(),
        new ManifoldVerb(),
        new CompletionVerb(),
    };

    private static string[] WithHelpFlag(string[] arguments) =>
        arguments is [] or ["help", ..] ? [.. arguments.Skip(1), "--help"] : arguments;

    private static void Dispatch(ParseResult parsed, Terminal terminal)
    {
        var verb = parsed.CommandResult.Command as Verb;
        if (parsed.Action is null or ParseErrorAction)
        {
            if ((UnknownOption(parsed) ?? FirstError(parsed, verb)) is { } mistake)
                throw CommandException.Usage($"{mistake.TrimEnd('.')}; see 'omk {(verb is null ? "" : verb.Name + " ")}--help'");
            verb!.Run(new Invocation(parsed, terminal));
            return;
        }

        using var text = new StringWriter();
        parsed.Invoke(new InvocationConfiguration { Output = text, Error = text, EnableDefaultExceptionHandler = false });
        terminal.PrintText(text.ToString());
        if (parsed.Action is not HelpAction)
            terminal.Print(Build.Describe());
        else if (verb is not null)
            terminal.PrintText($"Examples:\n{string.Concat(verb.Examples.Select(example => $"  {example}\n"))}");
    }

    /// <summary>The parser takes an option that it does not know for a file's name, which only '--' should allow.</summary>
    private static string? UnknownOption(ParseResult parsed)
    {
        var optionValues = parsed.CommandResult.Children.OfType<OptionResult>().SelectMany(option => option.Tokens);
        return parsed.Tokens
            .TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Except<Token>(optionValues, ReferenceEqualityComparer.Instance)
            .Where(token => token is { Type: TokenType.Argument, Value: ['-', _, ..] })
            .Select(token => $"unknown option '{token.Value}'")
            .FirstOrDefault();
    }

    private static string? FirstError(ParseResult parsed, Verb? verb) => (verb, parsed.UnmatchedTokens, parsed.Errors) switch
    {
        (null, [var word, ..], _) => $"unknown verb '{word}'",
        (null, _, _) => "a verb is needed",
        (_, [var word, ..], _) => $"unexpected argument '{word}'",
        (_, _, [{ SymbolResult: ArgumentResult { Tokens: [], Parent: CommandResult } missing }, ..]) =>
            $"{missing.Argument.Name} is missing",
        (_, _, [var error, ..]) => error.Message,
        _ => null,
    };
}
