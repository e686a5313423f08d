using System.Drawing;

namespace OmegaK.Cli.Plots;

/// <summary>A rectangle of a figure with two axes, in which marks are placed by their values.</summary>
internal sealed class Chart(Figure figure, Rectangle area, Axis across, Axis up)
{
    /// <summary>The room that <see cref="DrawAxes"/> needs outside the area.</summary>
    public const int LeftMargin = 66, BottomMargin = 46;

    /// <summary>The room that each entry of a legend needs.</summary>
    public const int LineHeight = 19;

    public void DrawGrid()
    {
        foreach (double tick in across.Ticks)
            DrawLine([(tick, up.Least), (tick, up.Most)], 1, Palette.Rule);
        foreach (double tick in up.Ticks)
            DrawLine([(across.Least, tick), (across.Most, tick)], 1, Palette.Rule);
    }

    public void DrawFrame() => figure.Marks.Add(new Stroke(
        [area.Location, new(area.Right, area.Top), new(area.Right, area.Bottom), new(area.Left, area.Bottom), area.Location],
        1, Palette.Mix(Palette.Faint, Color.White, 0.4f)));

    public void DrawAxes()
    {
        DrawFrame();
        foreach (double tick in across.Ticks)
            Write(across.Format(tick), Place((tick, up.Least)) + new SizeF(0, 18), Anchor.Middle);
        foreach (double tick in up.Ticks)
            Write(up.Format(tick), Place((across.Least, tick)) + new SizeF(-6, 4), Anchor.End);
        PointF below = new(area.Left + area.Width / 2, area.Bottom + 38), beside = new(14, area.Top + area.Height / 2);
        figure.Marks.Add(new Caption(Caption.Fit(across.Name, area.Width), below, Anchor.Middle, Palette.Ink));
        figure.Marks.Add(new Caption(Caption.Fit(up.Name, area.Height), beside, Anchor.Middle, Palette.Ink) { Upright = true });
    }

    public void DrawTitle(string title) => figure.Marks.Add(
        new Caption(Caption.Fit(title, figure.Width - area.Left), new(area.Left, area.Top - 8), Anchor.Start, Palette.Ink));

    public void DrawDots(IEnumerable<(double X, double Y)> values, float radius, Color colour) =>
        figure.Marks.Add(new Dots([.. values.Where(Holds).Select(Place)], radius, colour));

    /// <summary>Joins the values in order, and leaves out those beyond the axes.</summary>
    public void DrawLine(IEnumerable<(double X, double Y)> values, float width, Color colour)
    {
        List<PointF> run = [];
        foreach (var value in values.Append((double.NaN, double.NaN)))
        {
            if (Holds(value))
            {
                run.Add(Place(value));
            }
            else if (run.Count > 0)
            {
                figure.Marks.Add(new Stroke(run, width, colour));
                run = [];
            }
        }
    }

    /// <summary>
    /// Tints each small square by the cluster that <paramref name="label"/> gives its middle. Axes must be linear.
    /// </summary>
    public void DrawRegions(Func<(double X, double Y)[], int[]> label)
    {
        const int side = 2;
        int columns = area.Width / side, rows = area.Height / side;
        int[] labels = label([.. Enumerable.Range(0, columns * rows).Select(i =>
            (across.Least + across.Length * (i % columns + 0.5) / columns, up.Most - up.Length * (i / columns + 0.5) / rows))]);

        var runs = new List<(int Label, Rectangle Box)>();
        for (int start = 0, end = 1; start < labels.Length; end++)
        {
            if (end % columns != 0 && labels[end] == labels[start])
                continue;
            var corner = area.Location + new Size(start % columns, start / columns) * side;
            runs.Add((labels[start], new Rectangle(corner, new Size(end - start, 1) * side)));
            start = end;
        }

        figure.Marks.AddRange(runs.GroupBy(run => run.Label, run => run.Box)
            .Select(region => new Boxes([.. region], Palette.Mix(Palette.Of(region.Key), Color.White, 0.85f))));
    }

    /// <summary>A column of names with their colours, from a point of the figure downwards.</summary>
    public void DrawLegend(Point corner, IEnumerable<(string Name, Color Colour)> entries)
    {
        foreach (var (index, (name, colour)) in entries.Index())
        {
            PointF middle = corner + new Size(5, 9 + LineHeight * index);
            figure.Marks.Add(new Dots([middle], 4.5f, colour));
            Write(Caption.Fit(name, figure.Width - corner.X - 16), middle + new SizeF(11, 4.5f), Anchor.Start);
        }
    }

    private void Write(string text, PointF at, Anchor anchor) => figure.Marks.Add(new Caption(text, at, anchor, Palette.Faint));

    private bool Holds((double X, double Y) value) =>
        across.Share(value.X) is >= -1e-9 and <= 1 + 1e-9 && up.Share(value.Y) is >= -1e-9 and <= 1 + 1e-9;

    private PointF Place((double X, double Y) value) =>
        new((float)(area.Left + area.Width * across.Share(value.X)), (float)(area.Bottom - area.Height * up.Share(value.Y)));
}
