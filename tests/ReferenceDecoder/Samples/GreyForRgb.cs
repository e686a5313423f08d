namespace OmegaK.Reference;

/// <summary>format-samples.md, "Grey for RGB".</summary>
internal static class GreyForRgb
{
    public static Raster Widen(Raster grey) => Raster.Of(grey.Width, grey.Height, grey.Channels + 2, grey.Depth,
        (x, y) => [grey.Samples[x, y, 0], grey.Samples[x, y, 0], .. grey[x, y]]);
}
