namespace OmegaK.Cli.Shell;

/// <summary>Rows under headings, for a terminal or a page. The first column holds names, and the rest numbers.</summary>
internal sealed record TextTable(string[] Headings, IReadOnlyList<string[]> Rows)
{
    /// <summary>Prints an empty line, and then the table.</summary>
    public void Print(Terminal terminal)
    {
        string[][] lines = [.. Rows.Prepend(Headings).Select(row => Array.ConvertAll(row, Terminal.Printable))];
        int[] widths = [.. Headings.Select((_, column) => lines.Max(line => line[column].Length))];
        terminal.Print();
        foreach (string[] line in lines)
        {
            var cells = line.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]));
            terminal.Print(string.Join("   ", cells).TrimEnd());
        }
    }
}
