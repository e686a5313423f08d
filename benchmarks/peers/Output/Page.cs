namespace OmegaK.Benchmarks.Peers.Output;

/// <summary>A Markdown page in which each part owns what lies between its two markers. The rest is left alone.</summary>
internal static class Page
{
    public static void Replace(string path, string part, string section)
    {
        string start = $"<!-- {part} -->\n", end = $"<!-- /{part} -->\n";
        string page = File.Exists(path) ? File.ReadAllText(path) : "# Benchmarks\n";
        if (!page.Contains(start, StringComparison.Ordinal))
            page += $"\n## {char.ToUpperInvariant(part[0])}{part[1..]}\n{start}{end}";
        int from = page.IndexOf(start, StringComparison.Ordinal) + start.Length;
        int to = page.IndexOf(end, from, StringComparison.Ordinal);
        BenchmarkException.Unless(to >= 0, $"{path} lacks {end}");
        Directory.GetParent(path)!.Create();
        File.WriteAllText(path, page[..from] + section + page[to..]);
    }
}
