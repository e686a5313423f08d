using System.Diagnostics;

namespace OmegaK.Benchmarks.Peers;

/// <summary>Runs other programs.</summary>
internal static class Tool
{
    /// <summary>A command's standard output, then its standard error.</summary>
    public static string Output(params string[] command)
    {
        var start =
            new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd() + error.Result;
        process.WaitForExit();
        BenchmarkException.Unless(process.ExitCode == 0, $"{string.Join(' ', command)}: exit {process.ExitCode}\n{output}");
        return output;
    }
}
