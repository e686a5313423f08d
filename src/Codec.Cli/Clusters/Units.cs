using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>The way back from standardised points to the table's own units.</summary>
internal sealed class Units(Points table, bool standardised)
{
    /// <summary>Each column's standard deviation, or null if the points are in the table's units.</summary>
    public double[]? Scales { get; } = standardised
        ? [.. Enumerable.Range(0, table.Dimension).Select(column => Math.Sqrt(table.Columns([column]).TotalError / table.Count))]
        : null;

    public double[] Restore(IReadOnlyList<double> place) =>
        [.. Scales is null ? place : place.Select((value, i) => table.Mean[i] + value * Scales[i])];

    public IEnumerable<IEnumerable<double>> Restore(double[,] covariance) =>
        Enumerable.Range(0, table.Dimension).Select(row => Enumerable.Range(0, table.Dimension)
            .Select(column => covariance[row, column] * (Scales is null ? 1 : Scales[row] * Scales[column])));
}
