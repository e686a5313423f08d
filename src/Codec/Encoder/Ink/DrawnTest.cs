using System.Drawing;

namespace OmegaK.Codec.Encoder.Ink;

/// <summary>
/// Tells from a few rows whether a tile may hold text or drawing, so that a photo costs no more than that. The sign is a run of
/// one exact colour that ends in a sharp edge, which a lens and a sensor hardly ever leave.
/// </summary>
internal static class DrawnTest
{
    // An odd spacing meets every row of a line of text in turn.
    private const int RowSpacing = 7;

    private const int ShortestRun = 4, SharpEdge = 24;

    // One short word has about this many edges on those rows, and a full tile is asked for a few words.
    private const int FewestEdges = 6, PixelsPerEdge = 1 << 15;

    public static bool Passes(Picture picture, Rectangle area)
    {
        if (picture.Info.BitDepth != 8)
            return false;
        (int step, int next, int edges, int flat, int seen) = (picture.Info.Channels, picture.Info.ColourChannels / 3, 0, 0, 0);
        for (int y = area.Top + 1; y < area.Bottom; y += RowSpacing, seen += area.Width)
        {
            ReadOnlySpan<byte> row = picture.Row(y).Slice(area.X * step, area.Width * step);
            for (int at = step, run = 0; at + step < row.Length; at += step)
            {
                int before = InkSource.Pack(row, at - step, next), colour = InkSource.Pack(row, at, next);
                if (colour == before)
                {
                    flat += ++run >= ShortestRun ? 1 : 0;
                    continue;
                }

                // A smoothed edge takes two pixels.
                bool isEdge = run >= ShortestRun - 1 && (InkSource.Gap(before, colour) >= SharpEdge
                    || InkSource.Gap(before, InkSource.Pack(row, at + step, next)) >= SharpEdge);
                edges += isEdge ? 1 : 0;
                run = 0;
            }
        }

        // A blank tile passes too: it is a margin, and text may follow it.
        return edges >= FewestEdges + area.Width * area.Height / PixelsPerEdge || 10 * flat > 9 * seen;
    }
}
