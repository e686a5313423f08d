using System.Drawing;
using OmegaK.Cli.Clusters;
using OmegaK.Cli.Plots;
using OmegaK.Clustering;

namespace OmegaK.Cli.Paper;

/// <summary>A square picture of the plane or of space, with the origin in its middle.</summary>
/// <param name="Reach">The distance from its middle to its sides.</param>
internal sealed record Panel(string Title, double Reach, Action<Chart> Draw)
{
    private const int Side = 260, Gap = 14, TitleHeight = 32, InRow = 5;

    // Space is seen from a little above, and a little to one side of its second axis. These are half turns.
    private const double Azimuth = 0.16, Elevation = 0.14;

    /// <summary>Points in their clusters' colours, with the centres, any lines and, in the plane, the regions.</summary>
    public static Panel Of(string title, double reach, Points points, Partition result) => new(title, reach, chart =>
    {
        // The first point's cluster takes the first colour, so that fits of the same points look alike.
        int Shade(int label) => (label - result.Labels[0] + result.ClusterCount) % result.ClusterCount;
        if (result is ClusterModel model && points.Dimension == 2)
            chart.DrawRegions(places => Array.ConvertAll(model.Predict(PointsAt(places)), Shade));
        foreach (var cluster in result.Labels.Index().GroupBy(point => Shade(point.Item), point => point.Index))
            chart.DrawDots(cluster.Select(i => Place([.. points[i]])), 1.8f, Palette.Of(cluster.Key));
        foreach (var (cluster, outline) in Outline.Of(result, 3 * reach).Index())
        {
            chart.DrawLine(outline.Curve.Select(Place), 1.1f, Palette.Mix(Palette.Of(Shade(cluster)), Color.Black, 0.45f));
            chart.DrawDots([Place(outline.Centre)], 3.5f, Palette.Ink);
        }
    });

    public static Points PointsAt(IEnumerable<(double X, double Y)> places) =>
        Points.FromRows(places.Select(place => new[] { place.X, place.Y }));

    public static (double X, double Y) Place(IReadOnlyList<double> point)
    {
        if (point.Count == 2)
            return (point[0], point[1]);
        var (sin, cos) = double.SinCosPi(Azimuth);
        double depth = sin * point[0] + cos * point[1];
        return (cos * point[0] - sin * point[1], double.CosPi(Elevation) * point[2] + double.SinPi(Elevation) * depth);
    }

    /// <summary>The experiments' panels in rows. One experiment's stay together.</summary>
    public static Figure Sheet(string title, IEnumerable<Experiment> experiments)
    {
        List<List<Panel>> rows = [[]];
        foreach (var experiment in experiments)
        {
            if (rows[^1].Count + experiment.Panels.Length > InRow)
                rows.Add([]);
            rows[^1].AddRange(experiment.Panels);
        }

        return InRows(title, rows);
    }

    public Figure Alone() => InRows(Title, [[this]]);

    private static Figure InRows(string title, List<List<Panel>> rows)
    {
        var figure = new Figure(rows.Max(row => row.Count) * (Side + Gap) + Gap, rows.Count * (Side + TitleHeight) + Gap, title);
        foreach (var (down, row) in rows.Index())
        {
            foreach (var (across, panel) in row.Index())
                panel.DrawAt(figure, new Point(Gap + across * (Side + Gap), TitleHeight + down * (Side + TitleHeight)));
        }

        return figure;
    }

    private void DrawAt(Figure figure, Point corner)
    {
        var axis = new Axis("", -Reach, Reach);
        var chart = new Chart(figure, new Rectangle(corner, new Size(Side, Side)), axis, axis);
        Draw(chart);
        chart.DrawFrame();
        chart.DrawTitle(Title);
    }
}
