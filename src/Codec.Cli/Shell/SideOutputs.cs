using System.CommandLine;
using System.Text;

namespace OmegaK.Cli.Shell;

/// <summary>
/// The files that a verb writes beside its printed result. They are opened before the work, so that a bad name costs no
/// time, and none is kept unless all could be written.
/// </summary>
internal sealed class SideOutputs : IDisposable
{
    private readonly Dictionary<Option, OutputFile> _files = [];

    public SideOutputs(Invocation call, string[] inputs, params Option<string?>[] options)
    {
        var named = options.Where(call.Has).Select(option => (Option: option, Path: call.Get(option)!)).ToArray();
        foreach (var (first, second) in named.SelectMany((first, i) => named.Skip(i + 1).Select(second => (first, second))))
        {
            if (first.Path == second.Path || Paths.AreSameFile(first.Path, second.Path))
                throw CommandException.Usage($"{first.Option.Name} and {second.Option.Name} name the same file");
        }

        UsesStandardOutput = named.Any(output => Paths.IsStandardOutput(output.Path));
        try
        {
            foreach (var (option, path) in named)
                _files[option] = call.CreateOutput(path, inputs);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Whether one of the files takes the place of the printed result.</summary>
    public bool UsesStandardOutput { get; }

    /// <summary>Calls <paramref name="write"/> only if the option was given.</summary>
    public void Write(Option option, Action<Stream> write)
    {
        if (!_files.TryGetValue(option, out var file))
            return;
        write(file.Stream);
        file.Stream.Flush();
    }

    public void WriteLines<T>(Option option, IEnumerable<T> lines) =>
        Write(option, stream => stream.Write(Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => $"{line}\n")))));

    public void Commit()
    {
        foreach (var file in _files.Values)
            file.Commit();
    }

    public void Dispose()
    {
        foreach (var file in _files.Values)
            file.Dispose();
    }
}
