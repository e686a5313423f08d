using OmegaK.Cli.Plots;
using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Report;

/// <summary>What the command's pages share. They have no script, and nothing to fetch.</summary>
internal static class Html
{
    /// <param name="body">Markup, to follow the heading.</param>
    public static string Page(string heading, string maker, string body) => $"""
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Svg.Escape(heading)}: {maker}</title>
        <link rel="icon" href="data:,">
        <style>{Style()}</style>
        <main>
        <h1>{Svg.Escape(heading)}</h1>
        {body}
        </main>
        </html>

        """;

    /// <param name="before">Markup for the start of each row.</param>
    public static string Table(TextTable table, Func<int, string>? before = null)
    {
        string head = string.Concat(table.Headings.Select(heading => $"<th>{Svg.Escape(heading)}"));
        var rows = table.Rows.Select((row, i) => $"<tr><td>{before?.Invoke(i)}{string.Join("<td>", row.Select(Svg.Escape))}\n");
        return $"""<div class="table"><table><thead><tr>{head}<tbody>{string.Concat(rows)}</table></div>""";
    }

    private static string Style()
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }
}
