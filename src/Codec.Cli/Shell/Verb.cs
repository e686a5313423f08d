using System.CommandLine;

namespace OmegaK.Cli.Shell;

/// <summary>One verb of the command: its arguments and options, the examples in its help, and what it does.</summary>
internal abstract class Verb(string name, string description) : Command(name, description)
{
    /// <summary>Whole command lines, shown below the verb's help.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>Does the work, or throws. <see cref="CommandException.Blame{T}"/> puts a file's name on a failure.</summary>
    public abstract void Run(Invocation call);

    /// <summary>Adds the verb's own arguments and options, then the options that every working verb has.</summary>
    protected void Takes(params Symbol[] symbols)
    {
        foreach (var argument in symbols.OfType<Argument>())
            Add(argument);
        foreach (var option in symbols.OfType<Option>().Concat(Invocation.CommonOptions()))
            Add(option);
    }
}
