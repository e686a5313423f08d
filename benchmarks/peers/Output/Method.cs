using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text.RegularExpressions;

namespace OmegaK.Benchmarks.Peers.Output;

/// <summary>The sentence under a part's tables that says how to measure them again.</summary>
internal static partial class Method
{
    public static string Describe(Bench bench, string part)
    {
        Settings settings = bench.Settings;
        string flags = (settings.Quick ? " --quick" : "") + (settings.Images is { } images ? $" --images {images}" : "")
            + (settings.Megapixels is { } megapixels && part == "scale" ? $" --megapixels {megapixels}" : "");
        string folder = Unusual().Replace(Path.GetFileName(Path.TrimEndingDirectorySeparator(settings.Folder.FullName)), "_");
        string inputs = part is "start" or "scale" or "browser" ? "" : $"on {bench.Photos.Count} of its images, "
            + $"of {bench.Photos.Sum(photo => photo.Pixels) / 1e6:F1} megapixels in all, ";
        return $"Measured by `dotnet run -c Release --project benchmarks/peers -- {folder} {part}{flags}`\n"
            + $"{inputs}on {Environment.ProcessorCount} cores of {Processor()}{Peers(part)}.";
    }

    private static string Processor()
    {
        string[] lines = File.Exists("/proc/cpuinfo") ? File.ReadAllLines("/proc/cpuinfo") : [];
        string? name = lines.Select(line => line.Split(": ", 2)).FirstOrDefault(pair => pair[0].Trim() == "model name")?[^1];
        string vectors = Avx512BW.IsSupported ? " with AVX-512" : "";
        return (name ?? $"{RuntimeInformation.ProcessArchitecture}") + vectors;
    }

    private static string Peers(string part)
    {
        string[] Of(string name, params string[] command) => [$"{name} {Version().Match(Tool.Output(command)).Value}"];
        string[] jxl = Of("libjxl", "cjxl", "--version"), webp = Of("libwebp", "cwebp", "-version");
        string[] peers = part switch
        {
            "speed" or "rates" =>
                [.. Of("libavif", "avifenc", "--version"), .. jxl, .. webp, .. Of("libjpeg-turbo", "cjpeg", "-version")],
            "lossless" => [.. jxl, .. webp],
            "start" => jxl,
            "browser" => Of("Chromium", "chromium", "--version"),
            _ => [],
        };
        return peers is [] ? "" : $",\nbeside {string.Join(", ", peers)}";
    }

    [GeneratedRegex(@"\d+\.\d+\.\d+")]
    private static partial Regex Version();

    [GeneratedRegex(@"[^\w.-]")]
    private static partial Regex Unusual();
}
