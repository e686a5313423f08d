namespace OmegaK.Benchmarks.Peers.Output;

/// <summary>A Markdown table of a column of names and columns of figures.</summary>
internal sealed class Table(string[] headings)
{
    private readonly List<string[]> _rows = [headings, ["---", .. headings.Skip(1).Select(_ => "---:")]];

    public static string Time(double seconds) =>
        seconds < 0.1 ? $"{1000 * seconds:F1} ms" : seconds < 1 ? $"{1000 * seconds:F0} ms" : $"{seconds:F2} s";

    public static string Ratio(double ratio) => ratio < 0.1 ? $"{ratio:F3}×" : $"{ratio:F2}×";

    public static string Memory(Usage usage) => $"{usage.PeakMegabytes:F0} MB";

    /// <summary>Two cells: CPU time and peak memory.</summary>
    public static string[] Cost(Usage usage) => [Time(usage.CpuSeconds), Memory(usage)];

    /// <summary>A file's name, without the characters that could be taken for markup.</summary>
    public static string Name(string name) => string.Concat(name.Select(c => char.IsLetterOrDigit(c) || c == '.' ? c : '-'));

    public void Add(string[] cells) => _rows.Add(cells);

    public override string ToString() => string.Concat(_rows.Select(row => $"| {string.Join(" | ", row)} |\n"));
}
