namespace OmegaK.Reference;

/// <summary>T.81, figure A.6: the order of a block's coefficients.</summary>
internal static class Zigzag
{
    /// <summary>The column and the row of each coefficient.</summary>
    public static readonly (int U, int V)[] Place =
        [.. new Area(0, 0, 8, 8).Pixels().OrderBy(at => at.X + at.Y).ThenBy(at => (at.X + at.Y) % 2 == 0 ? at.X : at.Y)];

    private static readonly int[] Numbers = Table(64, i => Array.IndexOf(Place, (i % 8, i / 8)));

    public static int Number(int u, int v) => Numbers[8 * v + u];
}
