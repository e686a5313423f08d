using System.Drawing;
using System.Net;
using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Plots;

internal static class Svg
{
    /// <summary>An element that serves as a file of its own, and inside an HTML page.</summary>
    public static string Of(Figure figure) => $"""
        <svg xmlns="http://www.w3.org/2000/svg" width="{figure.Width}" height="{figure.Height}"
         viewBox="0 0 {figure.Width} {figure.Height}" role="img" font-family="Helvetica, Arial, sans-serif"
         font-size="{Caption.Size}" stroke-linecap="round" stroke-linejoin="round">
        <title>{Escape(figure.Title)}</title>
        <rect width="{figure.Width}" height="{figure.Height}" fill="#fff"/>
        {string.Join('\n', figure.Marks.Select(Element))}
        </svg>

        """;

    /// <summary>Users' text as markup. XML has no way to write control characters or the last two of 16 bits.</summary>
    public static string Escape(string text) =>
        WebUtility.HtmlEncode(Terminal.Printable(text).Replace('\ufffe', '\ufffd').Replace('\uffff', '\ufffd'));

    private static string Element(Mark mark) => mark switch
    {
        // A dot is a line of no length with round ends, which takes a fifth of a circle's bytes.
        Dots dots => Line(string.Concat(dots.Centres.Select(centre => $"M{Pair(centre)}h0")), 2 * dots.Radius, mark.Colour),
        Stroke stroke => Line("M" + string.Join('L', stroke.Path.Select(Pair)), stroke.Width, mark.Colour),
        Boxes boxes => $"""<path fill="{Palette.Css(mark.Colour)}" shape-rendering="crispEdges" d="{Outline(boxes)}"/>""",
        _ => Text((Caption)mark),
    };

    private static string Line(string path, float width, Color colour) =>
        $"""<path fill="none" stroke="{Palette.Css(colour)}" stroke-width="{width:0.##}" d="{path}"/>""";

    private static string Outline(Boxes boxes) =>
        string.Concat(boxes.Areas.Select(area => $"M{area.X} {area.Y}h{area.Width}v{area.Height}h{-area.Width}z"));

    private static string Text(Caption caption) =>
        $"""<text transform="translate({Pair(caption.At)}){(caption.Upright ? " rotate(-90)" : "")}" """
        + $"""text-anchor="{caption.Anchor.ToString().ToLowerInvariant()}" fill="{Palette.Css(caption.Colour)}">"""
        + $"{Escape(caption.Text)}</text>";

    private static string Pair(PointF point) => $"{point.X:0.#} {point.Y:0.#}";
}
