using System.Globalization;

namespace OmegaK.Benchmarks.Peers;

/// <summary>omk, and the peers as benchmarks/programs/install leaves them in a conda environment.</summary>
internal sealed class Programs(string omk, string environment)
{
    /// <summary>Where the results that depend on the peers alone are kept. Installing other peers clears it.</summary>
    public string Cache => Path.Join(environment, "results");

    public string PathOf(string name) => name == "omk" ? omk : Path.Join(environment, "bin", name);

    /// <summary>The installed version of a conda package, whose record is named NAME-VERSION-BUILD.json.</summary>
    public string Version(string package) => Directory.GetFiles(Path.Join(environment, "conda-meta"), $"{package}-*.json")
        .Select(path => Path.GetFileName(path)[(package.Length + 1)..].Split('-')).Single(rest => rest.Length == 2)[0];

    /// <summary>Some runs of a command line in which IN and OUT stand for the two files.</summary>
    public Usage Run(string line, string input, string output, int runs)
    {
        string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var arguments = words[1..].Select(word => word switch { "IN" => input, "OUT" => output, _ => word });
        return Usage.Best([.. Enumerable.Range(0, runs).Select(_ =>
        {
            File.Delete(output);
            string last = Tool.Output([PathOf("usage"), PathOf(words[0]), .. arguments]).TrimEnd().Split('\n')[^1];
            double[] figures = [.. last.Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))];
            return new Usage(Seconds: figures[0], CpuSeconds: figures[1], PeakMegabytes: figures[2] * 1024 / 1e6);
        })]);
    }
}
