using System.Xml.Linq;

namespace OmegaK.Benchmarks.Peers.Output;

internal sealed record Line(string Name, (double X, double Y)[] Points);

/// <summary>Lines over a logarithmic horizontal axis, on which an equal saving is an equal distance.</summary>
internal sealed class Plot
{
    private const int Width = 720, Height = 440, Left = 60, Right = 700, Top = 16, Bottom = 390;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    // Okabe and Ito's colours, which colour-blind readers can tell apart.
    private static readonly string[] Colours = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#666666", "#000000"];

    private static readonly int[] TickDigits = [1, 2, 3, 5];

    private readonly string _across, _up;
    private readonly Line[] _lines;
    private readonly double _leastX, _mostX, _leastY, _mostY, _stepY;

    public Plot(string across, string up, Line[] lines)
    {
        (_across, _up) = (across, up);
        _lines = [.. lines.Select(line => line with { Points = [.. line.Points.Where(point => double.IsFinite(point.Y))] })];
        (double X, double Y)[] points = [.. _lines.SelectMany(line => line.Points).DefaultIfEmpty((1, 0))];
        (_leastX, _mostX) = (points.Min(point => point.X) / 1.1, points.Max(point => point.X) * 1.1);
        double least = points.Min(point => point.Y), most = points.Max(point => point.Y);
        _stepY = most - least > 30 ? 10 : 2;
        (_leastY, _mostY) = (Math.Floor(least / _stepY) * _stepY, Math.Floor(most / _stepY + 1) * _stepY);
    }

    public XElement ToSvg() => Element(
        "svg", $"viewBox=0 0 {Width} {Height}|width={Width}|font-family=sans-serif|font-size=14",
        Element("rect", $"width={Width}|height={Height}|fill=white"),
        Grid(),
        Text((Left + Right) / 2, Height - 10, "middle", _across),
        Element("g", "transform=rotate(-90)", Text(-(Top + Bottom) / 2, 18, "middle", _up)),
        _lines.Select(Draw).Reverse());

    /// <summary>An element whose attributes are given as name=value|name=value.</summary>
    private static XElement Element(string name, string attributes, params object[] content) =>
        new(Svg + name,
            attributes.Split('|').Select(pair => pair.Split('=')).Select(pair => new XAttribute(pair[0], pair[1])), content);

    private static XElement Text(double x, double y, string anchor, string text) =>
        Element("text", $"x={x}|y={y}|text-anchor={anchor}", text);

    private double X(double value) => Math.Round(Left + (Right - Left) * Math.Log(value / _leastX, _mostX / _leastX), 1);

    private double Y(double value) => Math.Round(Bottom - (Bottom - Top) * (value - _leastY) / (_mostY - _leastY), 1);

    private IEnumerable<XElement> Grid()
    {
        var ticks = from power in Enumerable.Range(-3, 5) from digit in TickDigits select digit * Math.Pow(10, power);
        foreach (double tick in ticks.Where(tick => tick >= _leastX && tick <= _mostX))
        {
            yield return Element("path", $"d=M{X(tick)} {Top}V{Bottom}|stroke=#ddd");
            yield return Text(X(tick), Bottom + 18, "middle", $"{tick:0.###}");
        }

        for (double tick = _leastY; tick <= _mostY; tick += _stepY)
        {
            yield return Element("path", $"d=M{Left} {Y(tick)}H{Right}|stroke=#ddd");
            yield return Text(Left - 8, Y(tick) + 5, "end", $"{tick}");
        }
    }

    private XElement Draw(Line line, int index)
    {
        string colour = Colours[index % Colours.Length];
        string points = string.Join(' ', line.Points.Select(point => $"{X(point.X)},{Y(point.Y)}"));
        string stroke = $"fill=none|stroke={colour}|stroke-width={(index == 0 ? 3 : 1.5)}";
        int legend = Bottom - 20 * (_lines.Length - index);
        return Element(
            "g", $"fill={colour}",
            Element("polyline", $"points={points}|{stroke}"),
            line.Points.Select(point => Element("circle", $"cx={X(point.X)}|cy={Y(point.Y)}|r=3")),
            Element("path", $"d=M{Right - 170} {legend}h24|{stroke}"),
            Text(Right - 138, legend + 5, "start", line.Name));
    }
}
