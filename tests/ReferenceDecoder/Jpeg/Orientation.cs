namespace OmegaK.Reference;

/// <summary>format-jpeg.md, "Orientation".</summary>
internal static class Orientation
{
    public static Raster Turn(Raster stored, int orientation)
    {
        (int width, int height) = orientation <= 4 ? (stored.Width, stored.Height) : (stored.Height, stored.Width);
        (int right, int bottom) = (stored.Width - 1, stored.Height - 1);
        return Raster.Of(width, height, stored.Channels, stored.Depth, (x, y) => orientation switch
        {
            1 => stored[x, y],
            2 => stored[right - x, y],
            3 => stored[right - x, bottom - y],
            4 => stored[x, bottom - y],
            5 => stored[y, x],
            6 => stored[y, bottom - x],
            7 => stored[right - y, bottom - x],
            _ => stored[right - y, x],
        });
    }
}
