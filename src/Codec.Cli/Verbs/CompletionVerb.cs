using System.CommandLine;
using System.CommandLine.Completions;
using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Verbs;

/// <summary>Prints a completion script made from the verbs themselves, so that it cannot fall behind them.</summary>
internal sealed class CompletionVerb : Verb
{
    private readonly Argument<string> _shell = new("SHELL") { Description = "The shell to complete in." };

    public CompletionVerb() : base("completion", "Print a script that completes verbs, options and their values.")
    {
        _shell.CompletionSources.Add("bash", "zsh", "fish");
        Add(_shell);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "source <(omk completion bash)",
        "source <(omk completion zsh)",
        "omk completion fish | source",
    ];

    public override void Run(Invocation call)
    {
        var verbs = Parents.OfType<Command>().Single().Subcommands;
        call.Terminal.PrintText(call.Get(_shell) switch
        {
            "bash" => Bash(verbs),
            "zsh" => "autoload -Uz compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n" + Bash(verbs),
            "fish" => Fish(verbs),
            var other => throw CommandException.Usage($"SHELL is one of bash, zsh, fish, not '{other}'"),
        });
    }

    private static string Bash(IList<Command> verbs)
    {
        var values =
            from verb in verbs
            from option in verb.Options
            where Values(option).Length > 0
            select $"    {verb.Name},{option.Name},*) words='{Values(option)}' ;;";
        var arguments =
            from verb in verbs
            from argument in verb.Arguments
            where Words(argument).Length > 0
            select $"    {verb.Name},{verb.Name},*) words='{Words(argument)}' ;;";
        var options = verbs.Select(verb => $"    {verb.Name},*,-*) words='{string.Join(' ', Names(verb))} --help' ;;");
        return $$"""
            _omk() {
              local word=${COMP_WORDS[COMP_CWORD]} words=
              if [ "$COMP_CWORD" -eq 1 ]; then
                words='{{string.Join(' ', verbs.Select(verb => verb.Name))}} --help --version'
              else
                case "${COMP_WORDS[1]},${COMP_WORDS[COMP_CWORD-1]},$word" in
            {{string.Join('\n', values.Concat(options).Concat(arguments))}}
                esac
              fi
              COMPREPLY=($(compgen -W "$words" -- "$word"))
            }
            complete -o default -F _omk omk

            """;
    }

    private static string Fish(IList<Command> verbs) => string.Concat(verbs.SelectMany(verb => verb.Options
        .Select(option => $"complete -c omk -n '__fish_seen_subcommand_from {verb.Name}' {FishOption(option)}\n")
        .Prepend($"complete -c omk -n __fish_use_subcommand -f -a {verb.Name} -d {Quoted(verb.Description)}\n")));

    private static string FishOption(Option option)
    {
        var names = option.Aliases.Prepend(option.Name).Select(name => name[1] == '-' ? $"-l {name[2..]}" : $"-s {name[1..]}");
        string value = Values(option) is [_, ..] words ? $" -x -a '{words}'"
            : option.Arity.MinimumNumberOfValues > 0 ? " -r" : "";
        return $"{string.Join(' ', names)}{value} -d {Quoted(option.Description)}";
    }

    private static string Quoted(string? text) => $"'{text?.Replace("'", @"\'", StringComparison.Ordinal)}'";

    private static IEnumerable<string> Names(Command verb) =>
        verb.Options.SelectMany(option => option.Aliases.Prepend(option.Name));

    private static string Values(Option option) => option.Arity.MinimumNumberOfValues == 0 ? "" : Words(option);

    private static string Words(Symbol symbol) =>
        string.Join(' ', symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label));
}
