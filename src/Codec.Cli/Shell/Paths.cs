namespace OmegaK.Cli.Shell;

/// <summary>What a path on the command line means.</summary>
internal static class Paths
{
    // As in the Linux kernel: more links than this in one path are taken for a loop.
    private const int MostLinks = 40;

    /// <summary>Compares paths as the platform's usual file system does.</summary>
    public static StringComparer Comparer =>
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>Whether a path is standard output under any name, so that nothing else may be printed there.</summary>
    public static bool IsStandardOutput(string path) => path is "-" or "/dev/stdout" or "/dev/fd/1"
        || (path.Length > 0 && OperatingSystem.IsLinux() && CommandException.Blame(path, () => Resolve(path)) is var target
            && target != "/dev/null" && target == Resolve("/dev/stdout"));

    /// <summary>
    /// On Unix, '..' after a link to a folder leads to the parent of that folder, but .NET folds it away as text. This gives a
    /// path that means to .NET what <paramref name="path"/> means to the system, and is the same text wherever it can be.
    /// </summary>
    public static string AsTheSystemReads(string path) => CommandException.Blame(path, () =>
    {
        string[] parts = path.Split('/');
        int end = Array.LastIndexOf(parts, "..") + 1;
        if (end == 0 || OperatingSystem.IsWindows())
            return path;
        string climb = string.Join('/', parts[..end]), folder = Resolve(climb);
        return folder == Resolve(Path.GetFullPath(climb)) ? path : string.Join('/', [folder, .. parts[end..]]);
    });

    /// <summary>A path's own file, or the one that it links to.</summary>
    public static FileInfo Target(string path) => new(Resolve(path));

    /// <summary>What messages call an input.</summary>
    public static string InputName(string path) => path == "-" ? "standard input" : path;

    /// <summary>What messages call an output.</summary>
    public static string OutputName(string path) => IsStandardOutput(path) ? "standard output" : path;

    public static bool AreSameFile(string input, string output) => input.Length > 0 && output.Length > 0
        && Comparer.Equals(
            CommandException.Blame(input, () => Resolve(input == "-" ? "/dev/stdin" : input)),
            CommandException.Blame(output, () => Resolve(output)));

    /// <summary>The full path with every symbolic link followed, in folders too. The file need not exist.</summary>
    public static string Resolve(string path)
    {
        int links = 0;
        return Follow(OperatingSystem.IsWindows() ? Path.GetFullPath(path) : Path.Combine(WorkingFolderFor(path), path));

        string Follow(string full)
        {
            if (Path.GetDirectoryName(full) is not { } parent)
                return full;
            string folder = Follow(parent), entry = Path.GetFullPath(Path.Join(folder, Path.GetFileName(full)));
            if (Path.GetFileName(full) == ".." && !Directory.Exists(folder))
                throw new DirectoryNotFoundException();
            if (new FileInfo(entry).LinkTarget is not { } target)
                return entry;
            return ++links > MostLinks
                ? throw new IOException("too many levels of symbolic links")
                : Follow(Path.Combine(folder, target));
        }
    }

    // A working folder that has been removed must not stop a run that does not need it.
    private static string WorkingFolderFor(string path) => Path.IsPathRooted(path) ? "" : Environment.CurrentDirectory;
}
