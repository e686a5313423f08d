using System.Drawing;
using OmegaK.Cli.Plots;
using OmegaK.Codec.Analysis;

namespace OmegaK.Cli.Report;

/// <summary>The charts of the HTML report. They are narrow enough to be read on a phone.</summary>
internal static class ReportCharts
{
    private const int Width = 440, Height = 330, LegendWidth = 100;

    private static readonly Rectangle Area = Rectangle.FromLTRB(Chart.LeftMargin, 10, Width - 18, Height - Chart.BottomMargin);

    /// <summary>Each cluster's eigenvalues, bold while they are kept, with the budget's cut across them.</summary>
    public static Figure Spectra(ParameterCount count)
    {
        const int leastShown = 16;
        const double smallest = 1e-3;
        int shown = Math.Min(count.Clusters[0].Eigenvalues.Count, Math.Max(leastShown, count.Dimensions[^1] * 3 / 2));
        double top = Math.Max(1, count.Clusters.Max(cluster => cluster.Eigenvalues[0]));
        double bottom = Math.Max(smallest, Math.Min(count.Price, count.Clusters.Min(cluster => cluster.Eigenvalues[shown - 1])));
        var (figure, chart) = Start(
            "Eigenvalue spectra", new Axis("axis", 0, shown), new Axis("eigenvalue", bottom / 2, top * 2, Logarithmic: true));
        foreach (var (index, cluster) in count.Clusters.Index())
        {
            (double, double)[] spectrum = [.. cluster.Eigenvalues.Select((value, axis) => (axis + 1.0, value))];
            chart.DrawLine(spectrum, 1.2f, Palette.Mix(Palette.Of(index), Color.White, 0.45f));
            chart.DrawLine(spectrum[..count.Dimensions[index]], 2.4f, Palette.Of(index));
            chart.DrawDots(spectrum[..count.Dimensions[index]].TakeLast(1), 3.5f, Palette.Of(index));
        }

        chart.DrawLine([(0, count.Price), (shown, count.Price)], 1.2f, Palette.Ink);
        chart.DrawLegend(new(Area.Right - LegendWidth, Area.Top + 6), [("the cut", Palette.Ink)]);
        return figure;
    }

    /// <param name="counts">The parameters at each budget, from the smallest, which is a percentage above 0.</param>
    public static Figure Savings(IReadOnlyList<(double Percent, Counts Parameters)> counts, int blocks)
    {
        (string Name, Color Colour, Func<Counts, long> Pick)[] curves =
        [
            ("one PCA", Palette.Faint, each => each.GlobalPca),
            ("uniform", Palette.Of(1), each => each.Uniform),
            ("adaptive", Palette.Of(0), each => each.Adaptive),
        ];
        double most = counts.Max(count => curves.Max(curve => curve.Pick(count.Parameters))) / (double)blocks;
        var (figure, chart) = Start("Parameters against the budget",
            new Axis("budget, of the total error", counts[0].Percent / 1.2, counts[^1].Percent * 1.2, true) { Unit = "%" },
            new Axis("parameters for each block", 0, Math.Max(1, most) * 1.05));
        foreach (var (_, colour, pick) in curves)
        {
            (double, double)[] curve = [.. counts.Select(count => (count.Percent, (double)pick(count.Parameters) / blocks))];
            chart.DrawLine(curve, 2, colour);
            chart.DrawDots(curve, 3, colour);
        }

        chart.DrawLegend(new(Area.Right - LegendWidth, Area.Top + 6), curves.Select(curve => (curve.Name, curve.Colour)));
        return figure;
    }

    private static (Figure, Chart) Start(string title, Axis across, Axis up)
    {
        var figure = new Figure(Width, Height, title);
        var chart = new Chart(figure, Area, across, up);
        chart.DrawGrid();
        chart.DrawAxes();
        return (figure, chart);
    }
}
