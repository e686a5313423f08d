using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Conversion;

/// <summary>The files of one kind in a folder and the folders below it, in the order of their names.</summary>
internal sealed class FolderWalk
{
    private readonly Func<string, ReadOnlySpan<byte>, bool> _wants;
    private readonly string? _leftOut;

    /// <param name="wants">Judges a file by its path and its first bytes.</param>
    /// <param name="leftOut">The resolved path of a folder not to go into.</param>
    public FolderWalk(string folder, Func<string, ReadOnlySpan<byte>, bool> wants, string? leftOut = null)
    {
        (_wants, _leftOut) = (wants, leftOut);
        Walk(folder, relative: "");
    }

    public List<(string Path, string Relative, long Bytes)> Files { get; } = [];

    public List<FailedFile> Failures { get; } = [];

    /// <summary>Files of other kinds, and links to folders, which could lead in a circle.</summary>
    public int Ignored { get; private set; }

    /// <summary>Lists a step's failure as that of <paramref name="path"/>, and goes on.</summary>
    public void Attempt(string path, Action step)
    {
        try
        {
            CommandException.Blame(path, step);
        }
        catch (CommandException failure)
        {
            Failures.Add(new FailedFile(path, failure.Message));
        }
    }

    /// <summary>On other file systems than its own, macOS keeps the attributes of a.jpg in an AppleDouble file ._a.jpg.</summary>
    private static bool IsFinderSidecar(string path, ReadOnlySpan<byte> head) =>
        head is [0, 5, 0x16, 7, ..] || (head.IsEmpty && Path.GetFileName(path).StartsWith("._", StringComparison.Ordinal));

    private void Walk(string folder, string relative) => Attempt(folder, () =>
    {
        foreach (string path in Directory.GetFileSystemEntries(folder).Order(StringComparer.Ordinal))
        {
            string below = Path.Join(relative, Path.GetFileName(path));
            if (!Directory.Exists(path))
                Attempt(path, () => Consider(path, below));
            else if (new DirectoryInfo(path).LinkTarget is not null)
                Ignored++;
            else if (!Paths.Comparer.Equals(Paths.Resolve(path), _leftOut))
                Walk(path, below);
        }
    });

    private void Consider(string path, string relative)
    {
        // Pipes and devices have no length either, and opening one could wait for ever.
        long length = Paths.Target(path).Length;
        using var stream = length > 0 ? File.OpenRead(path) : Stream.Null;
        byte[] head = ImageInput.Head(stream);
        if (IsFinderSidecar(path, head) || TemporaryFiles.IsOne(path) || !_wants(path, head))
            Ignored++;
        else if (length == 0)
            throw CommandException.BadData(path, "the file is empty");
        else
            Files.Add((path, relative, length));
    }
}
