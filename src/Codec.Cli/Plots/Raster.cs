using System.Drawing;
using System.Numerics;
using OmegaK.Cli.Shell;
using OmegaK.Codec;

namespace OmegaK.Cli.Plots;

/// <summary>Paints a figure, with smooth edges, at two pixels to each of its own so that it is sharp on any screen.</summary>
internal sealed class Raster
{
    private const int Scale = 2;

    // A letter's share of a pixel is counted on a grid of this many points a side.
    private const int Fine = 4;

    private readonly Picture _picture;
    private readonly Typefaces _typefaces;

    private Raster(Figure figure, Typefaces typefaces)
    {
        _typefaces = typefaces;
        _picture = new Picture(new PictureInfo(Scale * figure.Width, Scale * figure.Height));
        _picture.Samples.Span.Fill(byte.MaxValue);
    }

    public static Picture Of(Figure figure, Typefaces typefaces)
    {
        var raster = new Raster(figure, typefaces);
        figure.Marks.ForEach(raster.Paint);
        return raster._picture;
    }

    private void Paint(Mark mark)
    {
        switch (mark)
        {
            case Dots dots:
                foreach (var centre in dots.Centres)
                    PaintPath([centre], dots.Radius, mark.Colour);
                break;
            case Stroke stroke:
                PaintPath(stroke.Path, stroke.Width / 2, mark.Colour);
                break;
            case Caption caption:
                PaintPolygons(_typefaces.Outline(Terminal.Printable(caption.Text)).Edges(caption), mark.Colour);
                break;
            case Boxes boxes:
                foreach (var box in boxes.Areas)
                    Fill(new Vector2(box.Left, box.Top), new Vector2(box.Right, box.Bottom), mark.Colour, _ => 1);
                break;
        }
    }

    private void PaintPath(IReadOnlyList<PointF> path, float radius, Color colour)
    {
        for (int i = Math.Min(1, path.Count - 1); i < path.Count; i++)
        {
            Vector2 from = path[Math.Max(0, i - 1)].ToVector2(), to = path[i].ToVector2(), step = to - from;
            var margin = new Vector2(radius + 1);
            Fill(Vector2.Min(from, to) - margin, Vector2.Max(from, to) + margin, colour, place =>
            {
                float along = step == Vector2.Zero ? 0 : Math.Clamp(Vector2.Dot(place - from, step) / step.LengthSquared(), 0, 1);
                return (radius - Vector2.Distance(place, from + along * step)) * Scale + 0.5f;
            });
        }
    }

    private void PaintPolygons((Vector2 From, Vector2 To)[] edges, Color colour)
    {
        if (edges is [])
            return;
        Vector2 least = edges.Select(edge => edge.From).Aggregate(Vector2.Min) - Vector2.One;
        Vector2 most = edges.Select(edge => edge.From).Aggregate(Vector2.Max) + Vector2.One;
        Dictionary<float, (Vector2 From, Vector2 To)[]> rows = [];
        Fill(least, most, colour, place =>
        {
            int inside = 0;
            for (int i = 0; i < Fine; i++)
            {
                float y = place.Y + Offset(i);
                if (!rows.TryGetValue(y, out var crossing))
                    rows[y] = crossing = Array.FindAll(edges, edge => edge.From.Y <= y != edge.To.Y <= y);
                for (int j = 0; j < Fine; j++)
                    inside += Winding(crossing, place.X + Offset(j), y) == 0 ? 0 : 1;
            }
            return (float)inside / (Fine * Fine);
        });

        static float Offset(int index) => ((index + 0.5f) / Fine - 0.5f) / Scale;

        static int Winding((Vector2 From, Vector2 To)[] crossing, float x, float y)
        {
            int turns = 0;
            foreach ((Vector2 from, Vector2 to) in crossing)
                turns += float.Lerp(from.X, to.X, (y - from.Y) / (to.Y - from.Y)) < x ? Math.Sign(to.Y - from.Y) : 0;
            return turns;
        }
    }

    /// <summary>Blends each pixel between two corners by the share of it that <paramref name="coverage"/> gives.</summary>
    private void Fill(Vector2 least, Vector2 most, Color colour, Func<Vector2, float> coverage)
    {
        for (int y = Math.Max(0, (int)(least.Y * Scale)); y < Math.Min(_picture.Info.Height, most.Y * Scale); y++)
        {
            for (int x = Math.Max(0, (int)(least.X * Scale)); x < Math.Min(_picture.Info.Width, most.X * Scale); x++)
            {
                float share = Math.Min(1, coverage(new Vector2(x + 0.5f, y + 0.5f) / Scale));
                if (share <= 0)
                    continue;
                var pixel = _picture.Row(y).Slice(3 * x, 3);
                pixel[0] = Palette.Mix(pixel[0], colour.R, share);
                pixel[1] = Palette.Mix(pixel[1], colour.G, share);
                pixel[2] = Palette.Mix(pixel[2], colour.B, share);
            }
        }
    }
}
