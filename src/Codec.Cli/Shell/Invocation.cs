using System.CommandLine;

namespace OmegaK.Cli.Shell;

/// <summary>One run of a verb: what the user typed, and where the results go.</summary>
internal sealed class Invocation(ParseResult parsed, Terminal terminal)
{
    private const string JsonName = "--json", ThreadsName = "--threads";
    private const int MostThreads = 1024;

    public Terminal Terminal { get; } = terminal;

    /// <summary>Whether the result is to be one JSON object.</summary>
    public bool Json => parsed.GetValue<bool>(JsonName);

    public int Threads => parsed.GetValue<int?>(ThreadsName) ?? Environment.ProcessorCount;

    public static Option[] CommonOptions() =>
    [
        Flags.Switch(JsonName, "Print the result as one JSON object."),
        Flags.Integer(ThreadsName, 1, MostThreads, "Threads to use; the output is the same for any number. Default: all cores."),
    ];

    /// <summary>An option's value. That of a FILE is safe to hand to .NET: see <see cref="Paths.AsTheSystemReads"/>.</summary>
    public T? Get<T>(Option<T> option) => option.HelpName?.Contains("FILE", StringComparison.Ordinal) == true
        ? AsPaths(parsed.GetValue(option))
        : parsed.GetValue(option);

    /// <summary>An argument's value, which is taken for a path.</summary>
    public T Get<T>(Argument<T> argument) => AsPaths(parsed.GetValue(argument))!;

    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>Refuses a command line that has more than one of <paramref name="options"/>.</summary>
    public void AllowOneOf(params Option[] options)
    {
        if (options.Where(Has).ToArray() is [var first, var second, ..])
            throw CommandException.Usage($"{first.Name} and {second.Name} cannot be used together");
    }

    /// <summary>Opens a file, or standard input for '-'. Failures in reading it carry its name.</summary>
    public Stream OpenInput(string path) => InputFile.Open(path, Terminal);

    /// <summary>Starts a file, or standard output for '-', that is none of <paramref name="inputs"/>.</summary>
    public OutputFile CreateOutput(string path, params string[] inputs) => Create(path, inputs, source: null);

    /// <summary>Starts an output that is <paramref name="source"/> in another form, and so takes its mode and date.</summary>
    public OutputFile CreateCopy(string path, string source) => Create(path, [source], source);

    /// <summary>Writes a whole file safely: see <see cref="OutputFile"/>.</summary>
    public void WriteOutput(string path, Action<Stream> write, params string[] inputs)
    {
        using var output = CreateOutput(path, inputs);
        write(output.Stream);
        output.Commit();
    }

    private static T AsPaths<T>(T value) => value switch
    {
        string path => (T)(object)Paths.AsTheSystemReads(path),
        string[] paths => (T)(object)Array.ConvertAll(paths, Paths.AsTheSystemReads),
        _ => value,
    };

    private OutputFile Create(string path, string[] inputs, string? source)
    {
        if (Paths.IsStandardOutput(path))
        {
            return Json
                ? throw CommandException.Usage("--json needs standard output for itself; name an output file")
                : OutputFile.Through(Terminal.Output);
        }

        return inputs.Any(input => Paths.AreSameFile(input, path))
            ? throw CommandException.Usage($"{path}: the output would overwrite the input")
            : OutputFile.Create(path, source);
    }
}
