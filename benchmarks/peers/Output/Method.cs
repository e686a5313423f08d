using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text.RegularExpressions;

namespace OmegaK.Benchmarks.Peers.Output;

/// <summary>The sentence under a part's tables that says how to measure them again.</summary>
internal static partial class Method
{
    private static readonly string[] Avif = ["libavif16", "aom", "libdav1d7"];

    public static string Describe(Bench bench, string part)
    {
        Settings settings = bench.Settings;
        static string Flag(string name, int? value) => value is null ? "" : $" --{name} {value}";
        string flags = Flag("runs", settings.Runs) + Flag("images", settings.Images) + Flag("megapixels", settings.Megapixels);
        bool areFolders = settings.Inputs.All(Directory.Exists);
        string inputs = areFolders ? string.Join(' ', settings.Inputs.Select(FolderName)) : "FILE...";
        string names = string.Join(", ", bench.Files.Select(file => Table.Name(file.Name)));
        string images = areFolders && settings.Images is null ? "" : $",\nwith {names}";
        return $"Measured by `dotnet run -c Release --project benchmarks/peers -- {inputs} {part}{flags}`\n"
            + $"on {Processor()}{images}{Peers(bench.Programs, part)}.";
    }

    private static string FolderName(string path) =>
        Table.Name(Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))));

    private static string Processor()
    {
        string[] lines = File.Exists("/proc/cpuinfo") ? File.ReadAllLines("/proc/cpuinfo") : [];
        string? name = lines.Select(line => line.Split(": ", 2)).FirstOrDefault(pair => pair[0].Trim() == "model name")?[^1];
        string vectors = Avx512BW.IsSupported ? " with AVX-512" : Avx2.IsSupported ? " with AVX2" : "";
        return (name ?? $"{RuntimeInformation.ProcessArchitecture}") + vectors;
    }

    private static string Peers(Programs programs, string part)
    {
        // Some packages' names end in the number of their library's interface.
        string Of(params string[] packages) => ",\nbeside "
            + string.Join(", ", packages.Select(name => $"{name.TrimEnd([.. "0123456789"])} {programs.Version(name)}"));
        return part switch
        {
            "speed" or "rates" => Of([.. Avif, "libjxl", "libwebp", "libjpeg-turbo"]),
            "lossless" => Of("libjxl", "libwebp"),
            "screens" => Of(Avif),
            "start" => Of([.. Avif, "libjxl"]),
            "library" => $",\nunder {RuntimeInformation.FrameworkDescription}",
            "jpegs" or "jpeg-memory" => Of("libjxl", "brunsli"),
            "browser" => $",\nin Chromium {Version().Match(Tool.Output("chromium", "--version")).Value}",
            _ => "",
        };
    }

    [GeneratedRegex(@"\d+\.\d+\.\d+")]
    private static partial Regex Version();
}
