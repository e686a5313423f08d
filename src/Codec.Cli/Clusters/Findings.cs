using System.Text.Json;
using OmegaK.Cli.Shell;
using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>What a method found: each cluster's size and centre, and its shape as far as the method gives it one.</summary>
/// <param name="units">How the points were made from the table's values.</param>
/// <param name="dimensions">Each cluster's dimension, for the methods that have one.</param>
internal sealed class Findings(Partition result, Points points, Units units, string[] columns, int[]? dimensions)
{
    // A terminal has room for about this many; JSON has all.
    private const int MostColumns = 8, MostAxes = 3;

    /// <summary>In the table's units. A method that has no centres of its own gets its clusters' means.</summary>
    private readonly double[][] _centres = [.. (result switch
    {
        KMeansModel model => model.Centres,
        MetricModel model => model.Centres,
        MixtureModel model => model.Centres,
        DensityPartition partition => partition.Peaks,
        FlatModel model => model.Clusters.Select(cluster => cluster.Flat.Centre),
        DiscModel model => model.Discs.Select(disc => disc.Flat.Centre),
        _ => Means(result, points),
    }).Select(units.Restore)];

    private Flat[]? Flats => result switch
    {
        FlatModel model => [.. model.Clusters.Zip(dimensions!, (cluster, dimension) => cluster.Flat.Leading(dimension))],
        DiscModel model => [.. model.Discs.Select(disc => disc.Flat)],
        _ => null,
    };

    /// <summary>The columns in which each cluster lies, for the methods that choose them.</summary>
    private string[][]? Subspaces => (result as SubspacePartition)?.Clusters
        .Select(cluster => cluster.Columns.Select(column => columns[column]).ToArray()).ToArray();

    /// <summary>A k-discs model's radii. Those of k-subspaces are infinite.</summary>
    private double[]? Radii => result is DiscModel model && model.Discs.All(disc => double.IsFinite(disc.Radius))
        ? [.. model.Discs.Select(disc => disc.Radius)]
        : null;

    public void Print(Terminal terminal)
    {
        Sizes().Print(terminal);
        var flats = Flats;
        List<string[]> rows = [];
        foreach (var (cluster, centre) in _centres.Index())
        {
            rows.Add([$"centre {cluster}", .. centre.Take(MostColumns).Select(value => $"{value:G6}")]);
            foreach (var (index, axis) in (flats?[cluster].Basis ?? []).Take(MostAxes).Index())
                rows.Add([$"  axis {index + 1}", .. axis.Take(MostColumns).Select(value => $"{Math.Round(value, 3) + 0:F3}")]);
        }

        if (rows is not [])
            new TextTable(["", .. columns.Take(MostColumns)], rows).Print(terminal);
        if (rows is not [] && (columns.Length > MostColumns || flats?.Any(flat => flat.Dimension > MostAxes) == true))
            terminal.Print("--json has every column and axis.");
    }

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteArray("sizes", result.Sizes, json.WriteNumberValue);
        if (dimensions is not null)
            json.WriteArray("dimensions", dimensions, json.WriteNumberValue);
        json.WriteArray("centres", _centres, WriteVector);
        if (Flats is { } flats)
            json.WriteArray("bases", flats, flat => WriteMatrix(flat.Basis));
        if (result is FlatModel model)
            json.WriteArray("omega", model.Weights.Values, json.WriteNumberValue);
        if (Radii is { } radii)
            json.WriteArray("radii", radii, json.WriteNumberValue);
        if (units.Scales is { } scales)
            json.WriteArray("scales", scales, json.WriteNumberValue);
        if (Subspaces is { } subspaces)
            json.WriteObjects("subspaces", subspaces, names => json.WriteArray("columns", names, json.WriteStringValue));
        if (result is MixtureModel mixture)
        {
            json.WriteArray("proportions", mixture.Proportions, json.WriteNumberValue);
            json.WriteArray("covariances", Enumerable.Range(0, mixture.ClusterCount).Select(mixture.Covariance),
                covariance => WriteMatrix(units.Restore(covariance)));
        }

        if (result is DensityPartition density)
        {
            json.WriteNumber("sigma", density.Sigma);
            json.WriteNumber("minDensity", density.MinDensity);
        }

        void WriteMatrix(IEnumerable<IEnumerable<double>> rows) => json.WriteValues(rows, WriteVector);

        void WriteVector(IEnumerable<double> vector) => json.WriteValues(vector, json.WriteNumberValue);
    }

    /// <summary>An empty cluster, which few methods can leave, gets the mean of all.</summary>
    private static IEnumerable<IReadOnlyList<double>> Means(Partition result, Points points)
    {
        var members = Enumerable.Range(0, points.Count).ToLookup(i => result.Labels[i]);
        return result.Sizes.Select((size, cluster) => size > 0 ? points.Subset(members[cluster]).Mean : points.Mean);
    }

    private TextTable Sizes()
    {
        (string Heading, string[]? Cells)[] details =
        [
            ("points", [.. result.Sizes.Select(size => $"{size:N0}")]),
            ("dimension", dimensions?.Select(dimension => $"{dimension}").ToArray()),
            ("radius", Radii?.Select(radius => $"{radius:G6}").ToArray()),
            ("columns", Subspaces?.Select(names => string.Join(", ", names)).ToArray()),
        ];
        details = Array.FindAll(details, detail => detail.Cells is not null);
        List<string[]> rows = [.. result.Sizes.Select(string[] (_, i) => [$"{i}", .. details.Select(each => each.Cells![i])])];
        if (result.Labels.Count - result.Sizes.Sum() is > 0 and var noise)
            rows.Add(["noise", $"{noise:N0}", .. details.Skip(1).Select(_ => "")]);
        return new(["cluster", .. details.Select(detail => detail.Heading)], rows);
    }
}
