namespace OmegaK.Reference;

/// <summary>Between planes and samples.</summary>
internal static class Colour
{
    /// <summary>format-lossy.md, "Samples". A grey file has the luma plane alone.</summary>
    public static void PutSamples(Raster raster, int x, int y, long[] planes, LossyHeader header, Curve? curve)
    {
        (long orange, long purple) = header.Grey ? (0, 0) : (planes[1], planes[2]);
        long grey = 9459 * (planes[0] - Tint(header, orange, purple)) + (1 << 26);
        long[] values = header.Grey
            ? [grey]
            : [grey + 11585 * orange + 6689 * purple, grey - 13377 * purple, grey - 11585 * orange + 6689 * purple];
        for (int c = 0; c < values.Length; c++)
        {
            long deep = Clamp(RoundShift(257 * Under2To(31, values[c]), 19), 0, 65535);
            raster.Samples[x, y, c] = curve?.SampleOf(deep, raster.Depth)
                ?? (raster.Depth == 8 ? Clamp(RoundShift(values[c], 19), 0, 255) : deep);
        }
    }

    /// <summary>format.md, "Lossless tiles in a lossy file": what restoration sees of such a tile.</summary>
    public static Canvas PlanesOf(Raster raster, Tile tile, LossyHeader header, Curve? curve)
    {
        var canvas = new Canvas(tile.Width, tile.Height);
        var cell = new Cell(Scale: 0, Exp256(header.FileLogStep), Activity: new long[8]);
        long unit = raster.Depth == 8 && curve is null ? 2097152 : 8160;
        for (int y = 0; y < tile.Height; y++)
        {
            for (int x = 0; x < tile.Width; x++)
            {
                long Sample(int c) => raster.Samples[tile.X + x, tile.Y + y, header.Grey ? 0 : c];
                long Coded(int c) => curve?.CodedValueOf(Sample(c), raster.Depth) ?? Sample(c);
                (long r, long g, long b) = (Coded(0), Coded(1), Coded(2));
                canvas.Planes[0, x, y] = RoundShift(((r + g + b) * unit - 805306368) * 9459, 30);
                canvas.Planes[1, x, y] = RoundShift((r - b) * unit * 11585, 30);
                canvas.Planes[2, x, y] = RoundShift((r - 2 * g + b) * unit * 6689, 30);
                canvas.Planes[0, x, y] += Tint(header, canvas.Planes[1, x, y], canvas.Planes[2, x, y]);
                canvas.CellAt(x, y) = cell;
            }
        }
        return canvas;
    }

    private static long Tint(LossyHeader header, long orange, long purple)
    {
        long chroma = UpTo(32764, orange - 3 * purple);
        return header.Tinted ? (chroma >> 3) + (chroma >> 4) : 0;
    }
}
