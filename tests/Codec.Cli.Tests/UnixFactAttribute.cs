namespace OmegaK.Cli.Tests;

/// <summary>A test of signals, links, permissions or a POSIX shell.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "needs Unix" : null;
}
