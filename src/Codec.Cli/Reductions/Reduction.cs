using System.Text.Json;
using OmegaK.Cli.Shell;
using OmegaK.Cli.Tables;
using OmegaK.Clustering;

namespace OmegaK.Cli.Reductions;

/// <summary>A table's rows in fewer dimensions.</summary>
internal sealed record Reduction(Points Coordinates)
{
    // A terminal has room for about this many; JSON has all.
    private const int MostColumns = 8;

    /// <summary>Each component's weight on each column, where the method is linear and tells them.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Weights { get; init; }

    /// <summary>The points' coordinates that are the components, where the method only chooses among them.</summary>
    public int[]? Chosen { get; init; }

    /// <summary>The variance that the components share out, where they are principal axes.</summary>
    public double? TotalVariance { get; init; }

    private double[] Variances =>
        [.. Enumerable.Range(0, Coordinates.Dimension).Select(i => Coordinates.Columns([i]).TotalError / Coordinates.Count)];

    private double[]? Shares => TotalVariance is > 0 and var total ? Array.ConvertAll(Variances, each => each / total) : null;

    public string[] Names(Sample sample) => Chosen is null
        ? [.. Enumerable.Range(1, Coordinates.Dimension).Select(i => $"component_{i}")]
        : Array.ConvertAll(Chosen, i => sample.Table.Name(sample.Columns[i]));

    public void Print(Terminal terminal, string method, Sample sample)
    {
        terminal.Print($"{method}: {Coordinates.Count:N0} rows, from {sample.Columns.Length} columns to {Coordinates.Dimension}");
        List<(string Heading, string[] Cells)> columns = [("variance", [.. Variances.Select(variance => $"{variance:G4}")])];
        if (Shares is { } shares)
            columns.Add(("share", [.. shares.Select(share => $"{100 * share:F1}%")]));
        foreach (var (index, name) in sample.Names.Take(Weights is null ? 0 : MostColumns).Index())
            columns.Add((name, [.. Weights!.Select(row => $"{row[index]:G3}")]));

        string[][] rows = [.. Names(sample).Select(string[] (name, i) => [name, .. columns.Select(column => column.Cells[i])])];
        new TextTable(["", .. columns.Select(column => column.Heading)], rows).Print(terminal);
        if (Weights is not null && sample.Columns.Length > MostColumns)
            terminal.Print("--json has the weight of every column.");
    }

    public void WriteMembers(Utf8JsonWriter json, string method, Sample sample)
    {
        json.WriteString("method", method);
        json.WriteArray("columns", sample.Names, json.WriteStringValue);
        json.WriteArray("components", Names(sample), json.WriteStringValue);
        json.WriteArray("variances", Variances, json.WriteNumberValue);
        if (Shares is { } shares)
            json.WriteArray("shares", shares, json.WriteNumberValue);
        if (Weights is not null)
            json.WriteArray("weights", Weights, row => json.WriteValues(row, json.WriteNumberValue));
        json.WritePoints("coordinates", Coordinates, sample);
    }
}
