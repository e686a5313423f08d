using System.CommandLine;
using System.Diagnostics;
using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Conversion;

/// <summary>A verb that turns IN into OUT, each of which is a file, a pipe or a folder.</summary>
internal abstract class ConvertingVerb(string name, string description) : Verb(name, description)
{
    protected Argument<string> In { get; } = new("IN") { Description = "A file, a folder, or - for standard input." };

    protected Argument<string?> Out { get; } = new("OUT")
    {
        Description = "A file, a folder, or - for standard output. Default: beside IN.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    protected ImageInput Images { get; } = new();

    protected Option<bool> Force { get; } =
        Flags.Switch("--force", "Replace an existing file that was not named; in a folder, also redo what is up to date.");

    protected Option<bool> Quiet { get; } = Flags.Switch("--quiet", "Print only warnings and errors.");

    public sealed override void Run(Invocation call)
    {
        string source = call.Get(In);
        string? named = call.Get(Out);
        if (source is "" || named is "")
            throw CommandException.Usage("a file's name is empty");
        if (source != "-" && Directory.Exists(source))
        {
            var converter = CreateConverter(call, namedFile: null);
            var plan = FolderPlan.Of(source, named, converter, call.Get(Force), call.Threads);
            new FolderRun(call, converter, plan, call.Get(Quiet)).Run();
        }
        else
        {
            ConvertFile(call, source, named);
        }
    }

    /// <summary>Reads the verb's own options. <paramref name="namedFile"/> is OUT, where that is a file's name.</summary>
    protected abstract Converter CreateConverter(Invocation call, string? namedFile);

    /// <summary>
    /// Why an existing OUT is likely to be a second input, or null. A wildcard such as *.png or IMG_1.* may match two files.
    /// </summary>
    /// <param name="head">OUT's first bytes.</param>
    protected virtual string? Objection(string source, string named, byte[] head) =>
        Path.ChangeExtension(source, null) == Path.ChangeExtension(named, null) ? "is another kind of file of IN's name" : null;

    private static string Destination(string source, string? folder, Converter converter, bool force)
    {
        if (source == "-")
            return folder is null ? "-" : throw CommandException.Usage($"{folder}: standard input needs a file's name as OUT");
        if (!Path.Exists(source))
            throw CommandException.From(new FileNotFoundException(), source);
        string derived = converter.NameFor(source, folder is null ? source : Path.Join(folder, Path.GetFileName(source)));
        if (Path.Exists(derived) && !force && !Paths.AreSameFile(source, derived))
            throw CommandException.BadData(derived, "the file exists; name it as OUT, or use --force, to replace it");
        if (folder is not null)
            CommandException.Blame(folder, () => Directory.CreateDirectory(folder));
        return derived;
    }

    private void RefuseSecondInput(string source, string named) => CommandException.Blame(named, () =>
    {
        // Pipes and devices have no length.
        if (Paths.IsStandardOutput(named) || Paths.AreSameFile(source, named)
            || Paths.Target(named) is not { Exists: true, Length: > 0 })
        {
            return;
        }

        using var file = InputFile.OpenFile(named);
        if (Objection(source, named, ImageInput.Head(file)) is { } objection)
            throw CommandException.Usage($"{named}: OUT {objection}; --force replaces it");
    });

    private void ConvertFile(Invocation call, string source, string? named)
    {
        var clock = Stopwatch.StartNew();
        bool intoFolder = named is not (null or "-") && (Directory.Exists(named) || Path.EndsInDirectorySeparator(named));
        string? namedFile = intoFolder ? null : named;
        var converter = CreateConverter(call, namedFile);
        if (namedFile is not null && !call.Get(Force))
            RefuseSecondInput(source, namedFile);
        string destination = namedFile ?? Destination(source, named, converter, call.Get(Force));
        bool piped = Paths.IsStandardOutput(destination), quiet = call.Get(Quiet);
        if (call.Get(Images.Dictionary) is { } dictionary && Paths.AreSameFile(dictionary, destination))
            throw CommandException.Usage($"{destination}: the output would overwrite the dictionary");
        if (piped && call.Terminal.OutputIsScreen)
            throw CommandException.Usage("standard output is a terminal; name an output file, or redirect it");

        using var progress = new ProgressLine(call.Terminal, Name) { Hidden = quiet };
        var converted = converter.ConvertFile(new ConversionJob(source, destination, _ => call.Threads, progress));
        if (call.Json)
        {
            call.Terminal.PrintJson(json =>
            {
                converted.WriteMembers(json);
                json.WriteNumber("seconds", clock.Elapsed.TotalSeconds);
            });
        }
        else if (!piped && !quiet)
        {
            call.Terminal.Print($"{destination}: {converted.Describe()}");
        }
    }
}
