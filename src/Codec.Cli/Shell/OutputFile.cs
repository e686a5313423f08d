namespace OmegaK.Cli.Shell;

/// <summary>
/// An output that is written beside its destination and renamed into place by <see cref="Commit"/>,
/// so that a failure leaves the old file or none. Pipes and devices are written directly.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private const int BufferSize = 1 << 16;

    private readonly NamedStream _named;
    private readonly FileStream? _file;
    private readonly string _name;
    private readonly string? _destination;
    private FileTraits? _traits;

    private OutputFile(NamedStream stream, FileStream? file, string name, string? destination)
    {
        Stream = new BufferedStream(stream, BufferSize);
        (_named, _file, _name, _destination) = (stream, file, name, destination);
    }

    public Stream Stream { get; }

    /// <summary>The size of the output, once it is committed.</summary>
    public long Length => _named.BytesWritten;

    public static OutputFile Through(NamedStream standardOutput) => new(standardOutput, null, Paths.OutputName("-"), null);

    /// <summary>Starts a file, which will take its <see cref="FileTraits"/> from <paramref name="source"/>.</summary>
    public static OutputFile Create(string path, string? source) => CommandException.Blame(path, () =>
    {
        if (path.Length == 0)
            throw CommandException.Usage("a file's name is empty");
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw CommandException.BadData(path, "this is a folder, where a file is needed");
        string destination = Paths.Resolve(path);
        if (OpenIfPipeOrDevice(path, destination) is { } device)
            return new OutputFile(new NamedStream(device, path), device, path, null);
        var traits = FileTraits.For(destination, source);
        var file = TemporaryFiles.Create(Path.GetDirectoryName(destination)!, isPrivate: traits is not null);
        return new OutputFile(new NamedStream(file, path), file, path, destination) { _traits = traits };
    });

    /// <summary>Calls <paramref name="finish"/> with the path of the whole file, before that takes its place.</summary>
    /// <param name="toDisk">Whether to wait until its bytes would outlast a power cut.</param>
    public void Commit(Action<string>? finish = null, bool toDisk = false) => CommandException.Blame(_name, () =>
    {
        Stream.Flush();
        if (_destination is not null)
        {
            finish?.Invoke(_file!.Name);
            _traits?.ApplyTo(_file!.SafeFileHandle);
            _file!.Flush(toDisk);
        }

        _file?.Dispose();
        if (_destination is not null)
            TemporaryFiles.Rename(_file!.Name, _destination);
    });

    public void Dispose()
    {
        _file?.Dispose();
        if (_destination is not null)
            TemporaryFiles.Remove(_file!.Name);
    }

    /// <summary>.NET does not tell a file's type, but pipes and devices are the empty files that cannot be truncated.</summary>
    private static FileStream? OpenIfPipeOrDevice(string path, string destination)
    {
        bool anonymousPipe = Path.GetFileName(destination).StartsWith("pipe:[", StringComparison.Ordinal);
        if (!anonymousPipe && new FileInfo(destination) is not { Exists: true, Length: 0 })
            return null;
        var file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        try
        {
            file.SetLength(0);
        }
        catch (Exception exception) when (exception is IOException or NotSupportedException)
        {
            return file;
        }

        file.Dispose();
        return null;
    }
}
