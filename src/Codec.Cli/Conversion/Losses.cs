using OmegaK.Cli.Shell;
using OmegaK.Codec;

namespace OmegaK.Cli.Conversion;

/// <summary>Warns once of each thing that converting a file leaves behind, and keeps their names for --json.</summary>
internal sealed class Losses(Terminal terminal)
{
    /// <summary>A damaged file can have a warning for every few bytes.</summary>
    private const int MaxWarnings = 100;

    private readonly HashSet<string> _said = [];
    private readonly List<string> _names = [];

    public IReadOnlyList<string> Names => [.. _names.Distinct()];

    /// <summary>Where to report, for warnings that start with a file's name.</summary>
    /// <param name="asked">Whether the user asked for all metadata to go, so that only the loss of more is news.</param>
    public Action<Loss> About(string file, bool asked = false) => loss =>
    {
        if (_said.Count == MaxWarnings || !_said.Add(loss.Message))
            return;
        _names.AddRange(loss.Names);
        if (!loss.IsAsked && (!asked || loss.Names.Length == 0 || loss.Names.Any(ShowsInPicture)))
            terminal.Warn($"{file}: {loss.Message}");
    };

    private static bool ShowsInPicture(string name) => name is "alpha" or "channels" or "mask" or "layers" or "defaultImage"
        or "icc" or "iCCP" or "gamma" or "gAMA" or "cHRM" or "cICP";
}
