using System.CommandLine;
using OmegaK.Clustering;

namespace OmegaK.Cli.Shell;

/// <summary>--omega, which means the same to every verb that clusters.</summary>
internal static class OmegaFlag
{
    public static Option<Weights?> Create(string description) => Flags.Parsed(
        "--omega", "SPEC", $"{description} SPEC is a list such as 0,0.5,0.5, or a range such as 10..19.",
        "a list of weights such as 0,0.5,0.5, or a range of dimensions such as 10..19", Parse);

    private static Weights? Parse(string text)
    {
        try
        {
            return Weights.Parse(text);
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
