namespace OmegaK.Cli.Shell;

/// <summary>What a path on the command line means.</summary>
internal static class Paths
{
    // As in the Linux kernel: more links than this in one path are taken for a loop.
    private const int MostLinks = 40;

    /// <summary>Compares paths as the platform's usual file system does.</summary>
    public static StringComparer Comparer =>
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public static bool IsStandardOutput(string path) => path is "-" or "/dev/stdout";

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
        return Follow(Path.GetFullPath(path));

        string Follow(string full)
        {
            if (Path.GetDirectoryName(full) is not { } parent)
                return full;
            string folder = Follow(parent), entry = Path.GetFullPath(Path.Join(folder, Path.GetFileName(full)));
            if (new FileInfo(entry).LinkTarget is not { } target)
                return entry;
            return ++links > MostLinks
                ? throw new IOException("too many levels of symbolic links")
                : Follow(Path.Combine(folder, target));
        }
    }
}
