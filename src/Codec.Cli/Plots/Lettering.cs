using System.Numerics;
using SixLabors.Fonts;

namespace OmegaK.Cli.Plots;

/// <summary>A line of text as polygons, to be filled where they wind.</summary>
internal sealed class Lettering : IGlyphRenderer
{
    // At the size of a caption, a curve in this many pieces is off by a small part of a pixel.
    private const int Pieces = 6;

    private readonly List<List<Vector2>> _contours = [];

    /// <summary>Sets an I before the text: its foot shows where the fonts of the line have put the baseline.</summary>
    public static Lettering Of(string text, TextOptions options)
    {
        var lettering = new Lettering();
        TextRenderer.RenderTextTo(lettering, "I " + text, options);
        return lettering;
    }

    /// <summary>The sides of the polygons, in the place of a caption.</summary>
    public (Vector2 From, Vector2 To)[] Edges(Caption caption)
    {
        (Vector2 From, Vector2 To)[] edges =
            [.. _contours.Skip(1).SelectMany(corners => corners.Zip(corners.Skip(1).Append(corners[0])))];
        if (edges is [])
            return edges;
        var origin = new Vector2(
            float.Lerp(edges.Min(edge => edge.From.X), edges.Max(edge => edge.From.X), (int)caption.Anchor / 2f),
            _contours[0].Max(corner => corner.Y));
        var place = Matrix3x2.CreateTranslation(-origin) * Matrix3x2.CreateRotation(caption.Upright ? -MathF.PI / 2 : 0)
            * Matrix3x2.CreateTranslation(caption.At.ToVector2());
        return Array.ConvertAll(edges, edge => (Vector2.Transform(edge.From, place), Vector2.Transform(edge.To, place)));
    }

    public void MoveTo(Vector2 point) => _contours.Add([point]);

    public void LineTo(Vector2 point) => _contours[^1].Add(point);

    public void QuadraticBezierTo(Vector2 secondControlPoint, Vector2 point) => CubicBezierTo(
        Vector2.Lerp(_contours[^1][^1], secondControlPoint, 2 / 3f), Vector2.Lerp(point, secondControlPoint, 2 / 3f), point);

    public void CubicBezierTo(Vector2 secondControlPoint, Vector2 thirdControlPoint, Vector2 point)
    {
        Vector2 start = _contours[^1][^1];
        for (int piece = 1; piece <= Pieces; piece++)
        {
            float t = (float)piece / Pieces, s = 1 - t;
            LineTo(s * s * (s * start + 3 * t * secondControlPoint) + t * t * (3 * s * thirdControlPoint + t * point));
        }
    }

    public bool BeginGlyph(in FontRectangle bounds, in GlyphRendererParameters parameters) => true;

    public TextDecorations EnabledDecorations() => TextDecorations.None;

    public void BeginText(in FontRectangle bounds) { }

    public void BeginFigure() { }

    public void EndFigure() { }

    public void EndGlyph() { }

    public void EndText() { }

    public void SetDecoration(TextDecorations textDecorations, Vector2 start, Vector2 end, float thickness) { }
}
