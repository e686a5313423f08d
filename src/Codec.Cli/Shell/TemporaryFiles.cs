using System.IO.Enumeration;
using System.Runtime.InteropServices;

namespace OmegaK.Cli.Shell;

/// <summary>The files that are being written, which a signal that ends the process removes first.</summary>
internal static class TemporaryFiles
{
    // SIGXFSZ, the same on Linux and macOS. Ignoring it turns a file size limit into an error that can be reported.
    private const PosixSignal FileSizeLimit = (PosixSignal)25;

    private static readonly Lock Lock = new();
    private static readonly HashSet<string> Pending = [];
    private static readonly List<PosixSignalRegistration> Handlers = [];
    private static bool _ending;

    /// <summary>Creates a hidden file in <paramref name="folder"/>, to be renamed or removed.</summary>
    public static FileStream Create(string folder, bool isPrivate)
    {
        lock (Lock)
        {
            if (_ending)
                throw new IOException("interrupted");
            if (Handlers.Count == 0)
                HandleSignals();
            var options = new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                Share = FileShare.Read | FileShare.Delete,
                BufferSize = 0,
            };
            if (isPrivate && !OperatingSystem.IsWindows())
                options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            var file = new FileStream(NewName(folder), options);
            Pending.Add(file.Name);
            return file;
        }
    }

    /// <summary>Creates a file that only this process can read, and that goes when the process does.</summary>
    public static Stream CreateScratch()
    {
        string folder = Path.GetTempPath();
        return CommandException.Blame(folder, () =>
        {
            string path = Path.GetTempFileName();
            var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
            File.Delete(path);
            return new NamedStream(file, folder);
        });
    }

    /// <summary>Whether a.jpg and a.JPG would be two files in a folder, which need not exist yet.</summary>
    public static bool TellsCaseApart(string folder)
    {
        while (!Directory.Exists(folder))
            folder = Path.GetDirectoryName(folder) ?? throw new DirectoryNotFoundException();
        FileStream probe = Create(folder, isPrivate: true);
        probe.Dispose();
        bool apart = !File.Exists(Path.Join(folder, Path.GetFileName(probe.Name).ToUpperInvariant()));
        Remove(probe.Name);
        return apart;
    }

    /// <summary>Whether a path is that of such a file: another run's, or one that a power cut has left.</summary>
    public static bool IsOne(string path) =>
        FileSystemName.MatchesSimpleExpression(".omk-????????????????.tmp", Path.GetFileName(path));

    public static void Rename(string path, string destination)
    {
        lock (Lock)
        {
            File.Move(path, destination, overwrite: true);
            Pending.Remove(path);
        }
    }

    /// <summary>Removes a file unless it has been renamed.</summary>
    public static void Remove(string path)
    {
        lock (Lock)
        {
            try
            {
                if (Pending.Remove(path))
                    File.Delete(path);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                // The failure that led here is the one to report.
            }
        }
    }

    private static string NewName(string folder) => Path.Combine(folder, $".omk-{Random.Shared.NextInt64():x16}.tmp");

    private static void HandleSignals()
    {
        foreach (var signal in new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT })
            Handlers.Add(PosixSignalRegistration.Create(signal, _ => RemoveAll()));
        if (!OperatingSystem.IsWindows())
            Handlers.Add(PosixSignalRegistration.Create(FileSizeLimit, context => context.Cancel = true));
    }

    private static void RemoveAll()
    {
        lock (Lock)
        {
            _ending = true;
            foreach (string path in Pending.ToArray())
                Remove(path);
        }
    }
}
