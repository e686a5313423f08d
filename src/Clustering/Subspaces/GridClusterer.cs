using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Subspaces;

namespace OmegaK.Clustering;

/// <summary>
/// A method that finds clusters in subsets of the coordinates, as connected dense units of a grid. It searches subspaces
/// from one dimension up, and extends only the most promising 48 of each dimension.
/// </summary>
public abstract record GridClusterer : Clusterer
{
    private const int Beam = 48;

    private protected GridClusterer() { }

    /// <summary>The intervals of each coordinate, from 2 to 255. By default √(n/2), kept within 3 to 24.</summary>
    public int? Intervals { get; init => field = Require.AtMost(Require.AtLeast(value, 2), Grid.MaxIntervals); }

    /// <summary>The least share of the points in a dense unit. By default, that of an average unit in two dimensions.</summary>
    public double? MinDensity { get; init => field = Require.AtMost(Require.Positive(value), 1); }

    /// <summary>The most coordinates of a subspace, up to 8. The default is 5.</summary>
    public int MaxDimension { get; init => field = Require.Between(value, 1, Grid.MaxDimension); } = 5;

    /// <inheritdoc/>
    public sealed override SubspacePartition Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        var grid = new Grid(points, Intervals ?? Math.Clamp((int)Math.Round(Math.Sqrt(points.Count / 2.0)), 3, 24));
        double share = MinDensity ?? Math.Max(1.0 / grid.Intervals / grid.Intervals, Math.Min(1, 2.0 / points.Count));
        var units = new DenseUnits(grid, (int)Math.Ceiling(share * points.Count - 1e-9));

        int[][] subspaces = grid.Columns is [] ? [[0]] : [.. Choose(grid, units, workers)];
        return SubspacePartition.Of(points.Count,
            [.. workers.Map(subspaces.Length, i => units.Clusters(subspaces[i])).SelectMany(c => c)]);
    }

    /// <summary>The subspaces in which to look for clusters.</summary>
    private protected abstract IEnumerable<int[]> Choose(Grid grid, DenseUnits units, Workers workers);

    /// <summary>
    /// Searches level by level. <paramref name="merit"/> gives null for a subspace that is not worth extending.
    /// </summary>
    private protected List<Candidate> Search(Grid grid, Func<int[], double?> merit, Workers workers)
    {
        var kept = new List<Candidate>();
        Candidate[] level = [new([], 0, 0)];
        int[] columns = grid.Columns;
        for (int dimension = 1; dimension <= MaxDimension && level.Length > 0; dimension++)
        {
            // A level is in order of merit, so of a subspace's parents it is the best that remains.
            (int[] Columns, double OfParent)[] wider = [.. level
                .SelectMany(parent => columns.Except(parent.Columns).Select(next => (Widen(parent.Columns, next), parent.Merit)))
                .DistinctBy(child => string.Join(',', child.Item1))];
            double?[] merits = workers.Map(wider.Length, i => merit(wider[i].Columns));
            level = [.. wider.Zip(merits).Where(pair => pair.Second is not null)
                .Select(pair => new Candidate(pair.First.Columns, pair.Second!.Value, pair.Second.Value - pair.First.OfParent))
                .OrderByDescending(candidate => candidate.Merit).Take(dimension == 1 ? int.MaxValue : Beam)];
            if (dimension == 1)
                columns = [.. level.Select(candidate => candidate.Columns[0])];
            kept.AddRange(level);
        }
        return kept;
    }

    private static int[] Widen(int[] columns, int column) => [.. columns.Append(column).Order()];

    /// <summary>
    /// A subspace, its merit, and how much that exceeds the merit of the best subspace with one coordinate less.
    /// </summary>
    private protected sealed record Candidate(int[] Columns, double Merit, double Gain);
}
