using OmegaK.Clustering;

namespace OmegaK.Cli.Tables;

/// <summary>Some columns of a table as points, and which of its rows gave them.</summary>
/// <param name="Rows">For each row of the table, the index of its point, or null if it was left out.</param>
internal sealed record Sample(Table Table, int[] Columns, Points Points, int?[] Rows)
{
    public string[] Names => Array.ConvertAll(Columns, Table.Name);

    /// <summary>The decimal mark by which the values were read.</summary>
    public required char DecimalMark { get; init; }

    /// <summary>Turns a value for each point into one for each row of the table.</summary>
    public IEnumerable<T?> ByRow<T>(IReadOnlyList<T> ofPoints) where T : struct =>
        Rows.Select(point => point is { } index ? ofPoints[index] : (T?)null);

    /// <summary>Each point's class in another column, or null where that is missing and the user allows it.</summary>
    public string?[] Classes(int column) =>
        [.. Table.Body.Where((_, row) => row < Rows.Length && Rows[row] is not null).Select(row => Table.Class(row, column))];
}
