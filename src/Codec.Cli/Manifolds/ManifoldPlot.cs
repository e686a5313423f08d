using System.Drawing;
using OmegaK.Cli.Clusters;
using OmegaK.Cli.Plots;
using OmegaK.Cli.Tables;
using OmegaK.Clustering;

namespace OmegaK.Cli.Manifolds;

/// <summary>The samples, where they were moved to, and some of the normals there.</summary>
internal static class ManifoldPlot
{
    private const int Width = 560, Height = 448, LegendWidth = 150, TitleHeight = 30, Gap = 12;

    // More marks than these only hide each other.
    private const int MostDots = 4000, MostNormals = 90;

    // A whole surface would cover itself, so only this share is drawn: the points nearest to the sheet's plane.
    private const double SliceShare = 0.12;
    private const int LeastSlice = 200;

    // Half a normal's length, as a share of the chart's height.
    private const double NormalReach = 0.03;

    public static Figure Of(string title, Sample sample, Manifold manifold, int dimension, int threads)
    {
        var sheet = new Sheet(sample.Points, sample.Names, (double)Width / Height, threads);
        var area = new Rectangle(Chart.LeftMargin, TitleHeight, Width, Height);
        var figure = new Figure(area.Right + LegendWidth, area.Bottom + Chart.BottomMargin, title);
        var chart = new Chart(figure, area, sheet.Across, sheet.Up);
        int[] shown = Shown(sample.Points, manifold, dimension, threads);
        List<(string Name, Color Colour)> legend =
            [("samples", Palette.Mix(Palette.Of(1), Color.White, 0.3f)), ("fitted", Palette.Of(0))];

        chart.DrawDots(shown.Select(i => sheet.Places[i]), 1.8f, legend[0].Colour);
        if (manifold.Normals is not null)
        {
            double reach = NormalReach * sheet.Up.Length;
            foreach (int i in shown.Take(MostNormals))
                chart.DrawLine([Place(i, -reach), Place(i, reach)], 0.8f, Palette.Ink);
            legend.Add(("normals", Palette.Ink));
        }

        chart.DrawDots(shown.Select(i => Place(i, 0)), 1.8f, legend[1].Colour);
        chart.DrawAxes();
        chart.DrawTitle(dimension > 1 && sample.Points.Count > LeastSlice ? $"{title}, a slice" : title);
        chart.DrawLegend(new(area.Right + Gap, area.Top), legend);
        return figure;

        (double, double) Place(int point, double alongNormal) => sheet.Place(Enumerable.Range(0, sheet.Space)
            .Select(j => manifold.Points[point][j] + alongNormal * (manifold.Normals?[point][j] ?? 0)));
    }

    /// <summary>The points to draw, in a shuffled order, so that the first few are spread over all of them.</summary>
    private static int[] Shown(Points samples, Manifold manifold, int dimension, int threads)
    {
        int[] shown = [.. Enumerable.Range(0, samples.Count)];
        if (dimension > 1)
        {
            var plane = Pca.Fit(samples, threads).Flat.Leading(2);
            int count = Math.Max(LeastSlice, (int)(SliceShare * samples.Count));
            shown = [.. shown.OrderBy(i => plane.SquaredDistance(manifold.Points[i])).Take(count)];
        }

        new Random(0).Shuffle(shown);
        return [.. shown.Take(MostDots)];
    }
}
