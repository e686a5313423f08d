namespace OmegaK.Reference;

/// <summary>format-jpeg.md, "Pixels", up to the orientation.</summary>
internal static class JpegPixels
{
    private static readonly long[][] C =
    [
        [8192, 8192, 8192, 8192, 8192, 8192, 8192, 8192],
        [11363, 9633, 6437, 2260, -2260, -6437, -9633, -11363],
        [10703, 4433, -4433, -10703, -10703, -4433, 4433, 10703],
        [9633, -2259, -11362, -6436, 6436, 11362, 2259, -9633],
        [8192, -8192, -8192, 8192, 8192, -8192, -8192, 8192],
        [6437, -11362, 2261, 9633, -9633, -2261, 11362, -6437],
        [4433, -10704, 10704, -4433, -4433, 10704, -10704, 4433],
        [2260, -6436, 9633, -11363, 11363, -9633, 6436, -2260],
    ];

    public static Raster Of(JpegFrame frame, bool lumaChroma)
    {
        Func<int, int, long>[] planes = Array.ConvertAll(frame.Components, component => AtFullSize(frame, component));
        return Raster.Of(frame.Width, frame.Height, Min(planes.Length, 3), 8,
            (x, y) => Colour(Array.ConvertAll(planes, plane => plane(x, y)), lumaChroma));
    }

    private static long[,] Samples(Component component, int width, int height)
    {
        var blocks = new Area(0, 0, DivideUp(width, 8), DivideUp(height, 8));
        long[,] samples = new long[8 * blocks.Width, 8 * blocks.Height];
        foreach ((int column, int row) in blocks.Pixels())
        {
            long[] block = component.Block(column, row);
            long D(int v, int u) => WrapShort(block[Zigzag.Number(u, v)] * component.Steps![Zigzag.Number(u, v)]);
            for (int y = 0; y < 8; y++)
            {
                long[] e = Table(8, u => Sat(RoundShift(Sum(0, 7, v => C[v][y] * D(v, u)), 11)));
                for (int x = 0; x < 8; x++)
                    samples[8 * column + x, 8 * row + y] = Clamp(RoundShift(Sum(0, 7, u => C[u][x] * e[u]), 18) + 128, 0, 255);
            }
        }
        return samples;
    }

    private static Func<int, int, long> AtFullSize(JpegFrame frame, Component component)
    {
        (int width, int height) = (frame.WidthOf(component), frame.HeightOf(component));
        long[,] samples = Samples(component, width, height);
        (bool halfAcross, bool halfDown) = (2 * component.H == frame.H && width > 2, 2 * component.V == frame.V);
        bool blends = (halfAcross || halfDown) && (halfAcross || component.H == frame.H) && (halfDown || component.V == frame.V);
        return (x, y) =>
        {
            (int column, int row) = (x * component.H / frame.H, y * component.V / frame.V);
            if (!blends)
                return samples[column, row];
            int farRow = halfDown ? Clamp(row + 2 * (y % 2) - 1, 0, height - 1) : row;
            int farColumn = halfAcross ? Clamp(column + 2 * (x % 2) - 1, 0, width - 1) : column;
            long Blend(int col) => 3 * samples[col, row] + samples[col, farRow];
            return (3 * Blend(column) + Blend(farColumn) + 8 - x % 2) >> 4;
        };
    }

    private static long[] Colour(long[] values, bool lumaChroma)
    {
        if (values.Length == 1)
            return values;
        long[] colour = values[..3];
        if (lumaChroma)
        {
            (long cb, long cr) = (values[1] - 128, values[2] - 128);
            long[] shifts = [91881 * cr, -22554 * cb - 46802 * cr, 116130 * cb];
            colour = Array.ConvertAll(shifts, shift => Clamp(values[0] + RoundShift(shift, 16), 0, 255));
        }
        return values is [_, _, _, long k] ? Array.ConvertAll(colour, c => ((lumaChroma ? 255 - c : c) * k + 127) / 255) : colour;
    }
}
