using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.RateControl;

/// <summary>A small picture made of patches from all over a large one, which codes at about the same rate and quality.</summary>
internal static class Mosaic
{
    private const int Side = Square.MaxSide, Columns = 4, MinRows = 2, MaxRows = 32;

    // The picture has this many patches for each one that is taken.
    private const int Thinning = 12;

    /// <returns>Null where the picture is too small for a sample to save time.</returns>
    public static Picture? Of(Picture picture)
    {
        PictureInfo info = picture.Info;
        int across = info.Width / Side, all = across * (info.Height / Side);
        int rows = Math.Clamp(all / Thinning / Columns, MinRows, MaxRows), count = rows * Columns;
        if (all < 3 * count)
            return null;

        // Taking them evenly from the calmest to the busiest keeps the mix of the whole.
        int[] patches = [.. Enumerable.Range(0, all).OrderBy(i => Activity(picture, i % across * Side, i / across * Side))];
        var mosaic = new Picture(info with { Width = Columns * Side, Height = rows * Side });
        for (int i = 0, bytes = Side * info.PixelBytes; i < count; i++)
        {
            (int row, int column) = Math.DivRem(patches[(int)((i + 0.5) * all / count)], across);
            for (int y = 0; y < Side; y++)
            {
                Span<byte> place = mosaic.Row(i / Columns * Side + y)[(i % Columns * bytes)..];
                picture.Row(row * Side + y).Slice(column * bytes, bytes).CopyTo(place);
            }
        }

        return mosaic;
    }

    private static long Activity(Picture picture, int left, int top)
    {
        const int Spacing = 4;
        long sum = 0;
        for (int y = top, green = picture.Info.ColourChannels / 3; y < top + Side; y += Spacing)
        {
            for (int x = left; x < left + Side; x += Spacing)
                sum += Math.Abs(2 * picture[x, y, green] - picture[x + 1, y, green] - picture[x, y + 1, green]);
        }

        return sum;
    }
}
