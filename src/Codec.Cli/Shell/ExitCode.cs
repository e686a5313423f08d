namespace OmegaK.Cli.Shell;

internal enum ExitCode
{
    Done = 0,

    /// <summary>Bad or unreadable data, or a target that cannot be met.</summary>
    BadData = 1,

    BadUsage = 2,
}
