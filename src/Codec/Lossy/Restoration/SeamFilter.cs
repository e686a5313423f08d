using System.Drawing;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy.Restoration;

/// <summary>Takes a seam, and which of the dictionary's ramps it has, and how long they are.</summary>
internal delegate void SeamVisitor(Seam seam, int kind, int length);

/// <summary>Smooths the sides of large blocks, whose seams show farther than a <see cref="TextureFilter"/> reaches.</summary>
internal sealed class SeamFilter
{
    private const int Longest = SmoothingWeights.RampLength;

    private readonly short[] _ramps = new short[SmoothingWeights.Seams * 2 * Longest];

    public SeamFilter(SmoothingWeights stored)
    {
        for (int i = 0; i < _ramps.Length; i++)
            _ramps[i] = (short)(stored.Ramps.Span[i] << (15 - SmoothingWeights.Bits));
    }

    /// <summary>The cells whose seams a part can feel. A ramp never leaves its block, nor a block its root square.</summary>
    public static Rectangle CellsAround(Rectangle part, Size picture) => Rectangle.Intersect(
        Sheet.Rounded(Rectangle.Intersect(Rectangle.Inflate(part, Longest, Longest), new(default, picture)), Square.MinSide),
        Sheet.Rounded(part, Square.MaxSide));

    /// <summary>
    /// Visits the sides that some cells share with other blocks: first the upright ones, and then the level ones.
    /// </summary>
    public static void Visit(Sheet sheet, Rectangle cells, int planes, SeamVisitor visit)
    {
        const int Last = Square.MinSide - 1;
        (Tile tile, Point corner) = sheet.TileOf(cells.Location);
        for (int upright = 1; upright >= 0; upright--)
        {
            int outward = upright == 1 ? 1 : Sheet.Pitch, end = upright == 1 ? sheet.Picture.Width : sheet.Picture.Height;
            for (int y = cells.Top; y < cells.Bottom; y += Square.MinSide)
            {
                for (int x = cells.Left; x < cells.Right; x += Square.MinSide)
                {
                    int scale = tile.CellAt(x - corner.X, y - corner.Y).Scale;
                    int place = upright == 1 ? x : y, mask = (Square.MinSide << scale) - 1, isFar = place / Square.MinSide % 2;
                    int edge = place + isFar * Square.MinSide;
                    if (scale == 0 || (edge & mask) != 0 || edge == 0 || edge >= end)
                        continue;
                    int step = Sheet.StepAt(tile, x - corner.X, y - corner.Y);
                    for (int plane = 0; plane < planes; plane++)
                    {
                        var seam = new Seam(sheet.At(plane, x, y) + isFar * Last * outward, (2 * isFar - 1) * outward, step);
                        int kind = (Math.Min(plane, 1) * (Square.Scales - 1) + scale - 1) * 2 + isFar;
                        visit(seam, kind, scale == 1 ? Longest / 2 : Longest);
                    }
                }
            }
        }
    }

    public void Add(Sheet sheet, Rectangle cells, int planes) =>
        Visit(sheet, cells, planes, (seam, kind, length) => SeamKernel.Add(
            sheet.Samples, seam, _ramps.AsSpan(2 * kind * Longest, length), _ramps.AsSpan((2 * kind + 1) * Longest, length),
            sheet.Corrections));
}
