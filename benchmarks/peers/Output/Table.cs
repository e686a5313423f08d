namespace OmegaK.Benchmarks.Peers.Output;

/// <summary>A Markdown table of a column of names and columns of figures.</summary>
internal sealed class Table(string[] headings)
{
    private readonly List<string[]> _rows = [headings, ["---", .. headings.Skip(1).Select(_ => "---:")]];

    public static string Time(Usage usage) => usage.Seconds < 1 ? $"{1000 * usage.Seconds:F0} ms" : $"{usage.Seconds:F2} s";

    public static string Memory(Usage usage) => $"{usage.PeakMegabytes:F0} MB";

    public void Add(string[] cells) => _rows.Add(cells);

    public override string ToString() => string.Concat(_rows.Select(row => $"| {string.Join(" | ", row)} |\n"));
}
