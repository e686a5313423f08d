using Microsoft.Win32.SafeHandles;

namespace OmegaK.Cli.Shell;

/// <summary>The permissions, owner and date that an output takes over.</summary>
/// <param name="Mode">Read, write and execute bits alone.</param>
/// <param name="Owner">The user and group, where the system tells them.</param>
/// <param name="Modified">The date to set, or null for the time of writing.</param>
internal sealed record FileTraits(UnixFileMode Mode, (uint User, uint Group)? Owner, DateTime? Modified)
{
    private const UnixFileMode GroupBits = (UnixFileMode)0b000_111_000, AllBits = (UnixFileMode)0b111_111_111;

    /// <summary>Those of the source, but a replaced file keeps its owner and gains no permission. Null with neither.</summary>
    public static FileTraits? For(string destination, string? source)
    {
        FileTraits? replaced = Of(destination, leastLength: 0);

        // Pipes and devices have no length.
        FileTraits? origin = source is null or "-" ? null : Of(Paths.Resolve(source), leastLength: 1);
        if (replaced is null || origin is null)
            return origin ?? (replaced is null ? null : replaced with { Modified = null });
        UnixFileMode allowed = origin.Owner?.Group == replaced.Owner?.Group ? origin.Mode : origin.ModeInAnotherGroup;
        return replaced with { Mode = replaced.Mode & allowed, Modified = origin.Modified };
    }

    /// <summary>Another group's members were among the others, and may do no more than those.</summary>
    private UnixFileMode ModeInAnotherGroup => Mode & (~GroupBits | (UnixFileMode)((int)Mode << 3));

    /// <summary>Gives a file that is fully written as many of the traits as the user and the file system allow.</summary>
    public void ApplyTo(SafeFileHandle file)
    {
        if (Modified is { } date)
            IfSupported(() => File.SetLastWriteTimeUtc(file, date));
        bool inGroup = Owner is null || SystemFiles.SetOwner(file, SystemFiles.Unchanged, Owner.Value.Group);
        IfSupported(() =>
        {
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(file, inGroup ? Mode : ModeInAnotherGroup);
        });
        if (Owner is { User: var user })
            SystemFiles.SetOwner(file, user, SystemFiles.Unchanged);
    }

    private static FileTraits? Of(string path, int leastLength) =>
        new FileInfo(path) is { Exists: true } file && file.Length >= leastLength
            ? new(
                file.UnixFileMode & AllBits,
                SystemFiles.StatusOf(path) is { } status ? (status.User, status.Group) : null,
                file.LastWriteTimeUtc)
            : null;

    private static void IfSupported(Action change)
    {
        try
        {
            change();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A file system such as a camera card's has no permissions to set.
        }
    }
}
