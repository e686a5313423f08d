using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace OmegaK.Cli.Shell;

/// <summary>What .NET does not tell or set about a file. Where the system cannot either, the answer is null or false.</summary>
internal static class SystemFiles
{
    /// <summary>In place of a user or a group: the one that the file has.</summary>
    public const uint Unchanged = uint.MaxValue;

    private const int MostNoteBytes = 256;

    /// <summary>Linux's record of a file, with links followed.</summary>
    public static FileStatus? StatusOf(string path)
    {
        const int WorkingFolder = -100;
        const uint BasicFields = 0x7FF;
        try
        {
            return OperatingSystem.IsLinux()
                && Statx(WorkingFolder, Text(path), 0, BasicFields | FileStatus.BirthField, out var status) == 0 ? status : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    /// <summary>
    /// What tells a file from a later one of the same name, and stays the same when it is written to. An inode's number
    /// alone does not, as it is used again.
    /// </summary>
    public static string? IdentityOf(string path) => !OperatingSystem.IsLinux()
        ? $"{Paths.Resolve(path)} {File.GetCreationTimeUtc(Paths.Resolve(path)).Ticks}"
        : StatusOf(path) is { HasBirth: true } status ? $"{status.Inode} {status.BirthSeconds} {status.BirthNanoseconds}" : null;

    /// <summary>Goes by the time of a file's last change, which unlike its date cannot be set back.</summary>
    public static bool IsUntouchedSinceBirthOf(string path, string other) =>
        StatusOf(path) is { } file && StatusOf(other) is { HasBirth: true } later
        && (file.ChangeSeconds, file.ChangeNanoseconds).CompareTo((later.BirthSeconds, later.BirthNanoseconds)) < 0;

    public static bool SetOwner(SafeFileHandle file, uint user, uint group) =>
        ChangeOwner((int)file.DangerousGetHandle(), user, group) == 0;

    /// <summary>A few bytes that the file system keeps with a file: an extended attribute, or on Windows a stream.</summary>
    public static byte[]? ReadNote(string path, string name)
    {
        if (OperatingSystem.IsWindows())
            return File.Exists($"{path}:{name}") ? File.ReadAllBytes($"{path}:{name}") : null;
        byte[] note = new byte[MostNoteBytes];
        return GetAttribute(Text(path), Text(name), note, note.Length, 0, 0) is >= 0 and var length ? note[..(int)length] : null;
    }

    public static bool WriteNote(string path, string name, byte[] note)
    {
        if (!OperatingSystem.IsWindows())
            return SetAttribute(Text(path), Text(name), note, note.Length, 0, 0) == 0;
        try
        {
            File.WriteAllBytes($"{path}:{name}", note);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text + '\0');

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, uint fields, out FileStatus status);

    [DllImport("libc", EntryPoint = "fchown")]
    private static extern int ChangeOwner(int descriptor, uint user, uint group);

    // These two have the arguments of macOS. Linux takes fewer, and zeros suit both.
    [DllImport("libc", EntryPoint = "getxattr")]
    private static extern nint GetAttribute(byte[] path, byte[] name, [Out] byte[] value, nint size, int position, int options);

    [DllImport("libc", EntryPoint = "setxattr")]
    private static extern int SetAttribute(byte[] path, byte[] name, byte[] value, nint size, int position, int options);
}

/// <summary>Part of Linux's struct statx, which is laid out alike on every CPU.</summary>
[StructLayout(LayoutKind.Explicit, Size = 256)]
internal readonly struct FileStatus
{
    public const uint BirthField = 0x800;

    [FieldOffset(0)] public readonly uint Fields;
    [FieldOffset(20)] public readonly uint User;
    [FieldOffset(24)] public readonly uint Group;
    [FieldOffset(32)] public readonly ulong Inode;
    [FieldOffset(80)] public readonly long BirthSeconds;
    [FieldOffset(88)] public readonly uint BirthNanoseconds;
    [FieldOffset(96)] public readonly long ChangeSeconds;
    [FieldOffset(104)] public readonly uint ChangeNanoseconds;

    public bool HasBirth => (Fields & BirthField) != 0 && BirthSeconds != 0;
}
