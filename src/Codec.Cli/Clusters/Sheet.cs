using OmegaK.Cli.Plots;
using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>
/// The plane on which points are drawn: their own if they have two columns, that of their two principal axes if they have
/// more, and value against row if they have one.
/// </summary>
internal sealed class Sheet
{
    // Beyond this, the two columns are taken to be in different units, and each fills its own side.
    private const double MostStretch = 4;

    private readonly Flat? _plane;

    /// <param name="aspect">The width of the chart over its height.</param>
    public Sheet(Points points, string[] columns, double aspect, int threads)
    {
        Space = points.Dimension;
        string[] names = [.. columns, "row"];
        if (Space > 2)
        {
            var pca = Pca.Fit(points, threads);
            double total = Math.Max(pca.Eigenvalues.Sum(), double.Epsilon);
            _plane = pca.Flat.Leading(2);
            names = [.. pca.Eigenvalues.Take(2)
                .Select((value, i) => $"principal axis {i + 1} ({100 * value / total:F0}% of the variance)")];
        }

        Places = [.. Enumerable.Range(0, points.Count).Select(i => Space == 1 ? (points[i][0], i + 1) : Place(points[i]))];
        Across = Axis.Around(names[0], Places.Select(place => place.X));
        Up = Axis.Around(names[1], Places.Select(place => place.Y));
        if (Space > 1 && Across.Length / Up.Length / aspect is > 1 / MostStretch and < MostStretch)
        {
            double height = Math.Max(Up.Length, Across.Length / aspect);
            (Across, Up) = (Across.WidenedTo(height * aspect), Up.WidenedTo(height));
        }
    }

    /// <summary>The points' own dimension.</summary>
    public int Space { get; }

    public (double X, double Y)[] Places { get; }

    public Axis Across { get; }

    public Axis Up { get; }

    public (double X, double Y) Place(IEnumerable<double> point) => Place([.. point.Select(value => (float)value)]);

    /// <summary>The points that lie at these places, if they have no more dimensions than the sheet.</summary>
    public Points PointsAt((double X, double Y)[] places) => new(
        [.. places.SelectMany(place => new[] { place.X, place.Y }.Take(Space))
            .Select(value => Math.Clamp((float)value, -Points.MaxValue, Points.MaxValue))], Space);

    private (double X, double Y) Place(ReadOnlySpan<float> point) => _plane?.Coordinates(point) is [var x, var y]
        ? (x, y)
        : (point[0], Space == 1 ? (Up.Least + Up.Most) / 2 : point[1]);
}
