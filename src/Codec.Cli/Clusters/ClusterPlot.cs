using System.Drawing;
using OmegaK.Cli.Plots;
using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>
/// Points in their clusters' colours. In one or two dimensions they stand on the regions that the model gives its clusters:
/// for (ω,k)-means, the generalised Voronoi diagram.
/// </summary>
internal sealed class ClusterPlot(Points points, string[] columns, int threads)
{
    private const int Width = 560, Height = 448, LegendWidth = 150, TitleHeight = 30, PanelsInRow = 4, Gap = 12;

    // More dots than this only hide each other, so an even sample is drawn.
    private const int MostDots = 20_000;

    private readonly Sheet _sheet = new(points, columns, (double)Width / Height, threads);

    public Figure Of(string title, Partition result)
    {
        var (figure, chart) = Scatter(title, result.Labels, label => label < 0 ? "noise" : $"{label}", Predictor(result));
        DrawOutlines(chart, result);
        return figure;
    }

    public Figure Of(string title, int[] classes, Func<int, string> nameOf, Func<Points, int[]>? predict) =>
        Scatter(title, classes, nameOf, predict).Figure;

    /// <summary>A panel for each iteration.</summary>
    public Figure Of(string title, IReadOnlyList<ClusterModel> steps)
    {
        Size panel = new(Width / 2, Height / 2), pitch = panel + new Size(Gap, TitleHeight);
        int rows = (steps.Count - 1) / PanelsInRow + 1;
        var figure = new Figure(Math.Min(steps.Count, PanelsInRow) * pitch.Width + Gap, rows * pitch.Height + Gap, title);
        foreach (var (index, step) in steps.Index())
        {
            var corner = new Point(Gap + index % PanelsInRow * pitch.Width, TitleHeight + index / PanelsInRow * pitch.Height);
            var chart = new Chart(figure, new Rectangle(corner, panel), _sheet.Across, _sheet.Up);
            DrawPoints(chart, step.Labels, Predictor(step), scale: 0.6f);
            DrawOutlines(chart, step);
            chart.DrawFrame();
            chart.DrawTitle($"iteration {step.Iterations}, energy {step.Energy:G6}");
        }

        return figure;
    }

    private static Func<Points, int[]>? Predictor(Partition result) =>
        result is ClusterModel model ? at => model.Predict(at) : null;

    private (Figure Figure, Chart Chart) Scatter(
        string title, IReadOnlyList<int> labels, Func<int, string> nameOf, Func<Points, int[]>? predict)
    {
        var area = new Rectangle(Chart.LeftMargin, TitleHeight, Width, Height);
        var figure = new Figure(area.Right + LegendWidth, area.Bottom + Chart.BottomMargin, title);
        var chart = new Chart(figure, area, _sheet.Across, _sheet.Up);
        DrawPoints(chart, labels, predict, scale: 1);
        chart.DrawAxes();
        chart.DrawTitle(title);

        const int room = Height / Chart.LineHeight;
        (string, Color)[] entries = [.. labels.CountBy(label => label).OrderBy(size => (uint)size.Key)
            .Select(size => ($"{Caption.Fit(nameOf(size.Key), 80)} ({size.Value:N0})", Palette.Of(size.Key)))];
        chart.DrawLegend(new(area.Right + Gap, area.Top),
            entries.Length > room ? [.. entries[..(room - 1)], ($"{entries.Length - room + 1} more", Color.White)] : entries);
        return (figure, chart);
    }

    private void DrawPoints(Chart chart, IReadOnlyList<int> labels, Func<Points, int[]>? predict, float scale)
    {
        if (predict is not null && _sheet.Space <= 2)
            chart.DrawRegions(places => predict(_sheet.PointsAt(places)));
        int count = Math.Min(labels.Count, (int)(MostDots * scale * scale));
        float radius = scale * Math.Clamp(60 / MathF.Sqrt(count), 1, 3.5f);
        var drawn = Enumerable.Range(0, count).Select(i => (int)((long)i * labels.Count / count));
        foreach (var cluster in drawn.GroupBy(i => labels[i], i => _sheet.Places[i]).OrderBy(cluster => cluster.Key))
            chart.DrawDots(cluster, radius, Palette.Of(cluster.Key));
    }

    private void DrawOutlines(Chart chart, Partition result)
    {
        foreach (var (cluster, outline) in Outline.Of(result, double.Hypot(_sheet.Across.Length, _sheet.Up.Length)).Index())
        {
            (double, double)[] centre = [_sheet.Place(outline.Centre)];
            chart.DrawLine(outline.Curve.Select(_sheet.Place), 1.4f, Palette.Mix(Palette.Of(cluster), Color.Black, 0.45f));
            chart.DrawDots(centre, 5.5f, Color.White);
            chart.DrawDots(centre, 4, Palette.Ink);
        }
    }
}
