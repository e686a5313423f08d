using System.CommandLine;
using OmegaK.Cli.Manifolds;
using OmegaK.Cli.Shell;
using OmegaK.Cli.Tables;
using OmegaK.Clustering;

namespace OmegaK.Cli.Verbs;

internal sealed class ManifoldVerb : TableVerb
{
    private const int DefaultRepetitions = 20;

    private readonly Argument<string> _table = new("TABLE") { Description = "A CSV file, or - for standard input." };

    private readonly Option<int?>
        _k = Flags.Integer("-k", 1, int.MaxValue, "The discs: more for tight bends, fewer for noise. Default: from the data."),
        _dimension = Flags.Integer(
            "--dimension", 1, Pca.MaxDimension, "1 for a curve, 2 for a surface. Default: 1 in two columns, and otherwise 2."),
        _repetitions = Flags.Integer("--repetitions", 1, 10_000, "The fits that are averaged. Default: 20.");

    public ManifoldVerb() : base("manifold", "Recover a curve or a surface from noisy samples of it, by k-discs.")
    {
        Output.Description = "Write the table back, with each row's place on the manifold and its normal.";
        Plot.Description = "Draw the samples, the manifold and its normals. FILE ends in .svg or .png.";
        Takes([_table, _k, _dimension, _repetitions, .. TableOptions.Except([Labels, Standardise])]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "omk manifold outline.csv --plot outline.png",
        "omk manifold scan.csv --columns x,y,z -k 60 --output surface.csv",
        "omk manifold track.csv --dimension 1 --json",
    ];

    public override void Run(Invocation call)
    {
        string path = call.Get(_table);
        using var outputs = new SideOutputs(call, [path], Output, Plot);
        var table = Tables.Load(call, path);
        var sample = Blame(path, () => table.Sample(Tables.ColumnsOf(call, table, null)));
        var (k, dimension, manifold) = Blame(path, () => Reconstruct(call, sample.Points));
        TellRemarks(call, path, table);

        string discs = $"{k} disc{(k == 1 ? "" : "s")} of dimension {dimension}";
        WriteTable(call, outputs, path, sample,
            () => [.. Columns("fitted", manifold.Points), .. Columns("normal", manifold.Normals)]);
        WritePlot(call, outputs, path,
            () => ManifoldPlot.Of(Title(call, path, discs), sample, manifold, dimension, call.Threads));
        outputs.Commit();
        double moved = RootMeanSquareDistance(sample.Points, manifold.Points);
        if (call.Json)
        {
            call.Terminal.PrintJson(json =>
            {
                json.WriteArray("columns", sample.Names, json.WriteStringValue);
                json.WriteNumber("k", k);
                json.WriteNumber("dimension", dimension);
                json.WriteNumber("moved", moved);
                json.WritePoints("points", manifold.Points, sample);
                if (manifold.Normals is { } normals)
                    json.WritePoints("normals", normals, sample);
            });
        }
        else if (!outputs.UsesStandardOutput)
        {
            call.Terminal.Print($"{discs}: {sample.Points.Count:N0} rows moved by {moved:G4}, as a root mean square");
        }

        IEnumerable<NewColumn> Columns(string kind, Points? points) =>
            points is null ? [] : sample.Names.Select((name, i) => new NewColumn($"{kind}_{name}", point => points[point][i]));
    }

    private static double RootMeanSquareDistance(Points from, Points to) => Math.Sqrt(Enumerable.Range(0, from.Count)
        .Average(i => Enumerable.Range(0, from.Dimension).Sum(j => Math.Pow(from[i][j] - to[i][j], 2))));

    private (int K, int Dimension, Manifold Manifold) Reconstruct(Invocation call, Points points)
    {
        int dimension = call.Get(_dimension) ?? (points.Dimension > 2 ? 2 : 1), seed = call.Get(Seed) ?? 0;
        if (dimension >= points.Dimension)
            throw new InvalidDataException($"a manifold of dimension {dimension} needs more columns than {points.Dimension}");
        int k = call.Get(_k) ?? DiscCount.Choose(points, dimension, seed, call.Threads);
        int repetitions = call.Get(_repetitions) ?? DefaultRepetitions;
        return (k, dimension, Manifold.Reconstruct(points, k, dimension, repetitions, seed, call.Threads));
    }
}
