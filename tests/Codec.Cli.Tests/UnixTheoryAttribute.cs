namespace OmegaK.Cli.Tests;

/// <summary>A <see cref="UnixFactAttribute"/> with cases.</summary>
internal sealed class UnixTheoryAttribute : TheoryAttribute
{
    public UnixTheoryAttribute() => Skip = OperatingSystem.IsWindows() ? "needs Unix" : null;
}
