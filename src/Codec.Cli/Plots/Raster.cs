using System.Drawing;
using System.Numerics;
using OmegaK.Codec;

namespace OmegaK.Cli.Plots;

/// <summary>Paints a figure, with smooth edges, at two pixels to each of its own so that it is sharp on any screen.</summary>
internal sealed class Raster
{
    private const int Scale = 2;
    private const float PenWidth = 1.1f;

    private readonly Picture _picture;

    private Raster(Figure figure)
    {
        _picture = new Picture(new PictureInfo(Scale * figure.Width, Scale * figure.Height));
        _picture.Samples.Span.Fill(byte.MaxValue);
    }

    public static Picture Of(Figure figure)
    {
        var raster = new Raster(figure);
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
                foreach (var path in StrokeFont.Trace(caption))
                    PaintPath(path, PenWidth / 2, mark.Colour);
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
