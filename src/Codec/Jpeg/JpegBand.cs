using OmegaK.Codec.Jpeg.Model;

namespace OmegaK.Codec.Jpeg;

/// <summary>The coefficients of whole rows of coded units, from row <c>Top</c> up to but not including <c>Bottom</c>.</summary>
internal sealed record JpegBand(int Top, int Bottom, CoefficientPlane[] Planes)
{
    public static JpegBand Blank(JpegFrame frame, int top, int bottom) => new(top, bottom, [.. frame.Components.Select(
        c => new CoefficientPlane(frame.UnitsAcross * c.Across, (bottom - top) * c.Down, c.Across, c.Down, c.Steps))]);

    public void Clear() => Array.ForEach(Planes, plane => Array.Clear(plane.Values));
}
