using System.Diagnostics;
using System.Globalization;

namespace OmegaK.Benchmarks.Peers;

/// <summary>What a process took, from start to exit.</summary>
internal readonly record struct Usage(double Seconds, double PeakMegabytes)
{
    /// <summary>One after the other.</summary>
    public static Usage operator +(Usage a, Usage b) => new(a.Seconds + b.Seconds, Math.Max(a.PeakMegabytes, b.PeakMegabytes));
}

/// <summary>Runs other programs.</summary>
internal static class Tool
{
    public static void RequirePeers()
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string[] needed = ["time", "avifenc", "avifdec", "cjxl", "djxl", "cwebp", "dwebp", "cjpeg", "djpeg"];
        string[] missing = [.. needed.Where(name => !folders.Any(folder => File.Exists(Path.Join(folder, name))))];
        BenchmarkException.Unless(missing is [], $"not on PATH: {string.Join(", ", missing)}. On Debian: "
            + "apt-get install time libavif-bin libjxl-tools webp libjpeg-turbo-progs");
    }

    /// <summary>Runs a command under GNU time, which reports its peak resident memory.</summary>
    public static Usage Measure(string[] command)
    {
        var clock = Stopwatch.StartNew();
        string output = Output(["time", "-f", "\\n%M", .. command]);
        double seconds = clock.Elapsed.TotalSeconds;
        return new Usage(seconds, long.Parse(output.TrimEnd().Split('\n')[^1], CultureInfo.InvariantCulture) * 1024 / 1e6);
    }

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
