using System.Text.Json;
using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Conversion;

internal sealed record FailedFile(string Source, string Error);

/// <summary>What the summaries of converting a folder and of listing one have in common.</summary>
internal static class FolderSummary
{
    public static string Files(int count) => count == 1 ? "1 file" : $"{count:N0} files";

    /// <summary>The counts that are not zero, each after a comma.</summary>
    public static string Others(params (int Count, string What)[] counts) =>
        string.Concat(counts.Where(other => other.Count > 0).Select(other => $", {other.Count:N0} {other.What}"));

    public static void WriteFailures(Utf8JsonWriter json, IEnumerable<FailedFile> failures) =>
        json.WriteObjects("failed", failures.OrderBy(failure => failure.Source, StringComparer.Ordinal), failure =>
        {
            json.WriteString("file", failure.Source);
            json.WriteString("error", failure.Error);
        });

    public static void ThrowIfAnyFailed(int failures)
    {
        if (failures > 0)
            throw new CommandException($"{Files(failures)} failed, as listed above", ExitCode.BadData);
    }
}
