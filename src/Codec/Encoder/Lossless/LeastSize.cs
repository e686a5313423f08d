using System.Drawing;
using System.Numerics;
using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>
/// A quick, low guess at a tile's lossless size, which tells whether coding it is worth a try. Only the pixels that repeat
/// neither a neighbour nor what came in the same surroundings before are charged, by the size of their error.
/// </summary>
internal sealed class LeastSize
{
    // The real coder needs about the whole charge on pages of text, and twice that on photos. This share leaves a margin.
    private const double Share = 0.75;

    // Text has fewer surroundings and colours than these. Room for all of a photo's would take longer to make than to use.
    private const int MostSurroundings = 1 << 14, MostColours = 1 << 12;

    private readonly SeenTable _surroundings, _colours;
    private int _colourCount;

    private LeastSize(int pixels) =>
        (_surroundings, _colours) = (new(Math.Min(pixels, MostSurroundings)), new(Math.Min(pixels, MostColours)));

    /// <summary>The guess in bytes, or anything over <paramref name="enough"/>. A photo is left after a few rows.</summary>
    public static long Of(Picture picture, Rectangle area, long enough)
    {
        const int RowsAtOnce = 8;
        var guess = new LeastSize(area.Width * area.Height);
        long bits = 0;
        for (int top = area.Top; top + 1 < area.Bottom && Bytes(bits) <= enough; top += RowsAtOnce)
        {
            var rows = TileSamples.Cut(picture, area with { Y = top, Height = Math.Min(RowsAtOnce + 1, area.Bottom - top) }, ..);
            for (int y = 1; y < rows.Height; y++)
                bits += guess.Charge(rows.Row(y - 1), rows.Row(y), rows.Channels, picture.Info.BitDepth - 8);
        }

        return Bytes(bits);
    }

    private static long Bytes(long bits) => (long)(Share * bits / 8);

    private static bool Recalls(SeenTable table, ulong context, ulong colour)
    {
        (int value, int streak) = table.Find(context);
        table.Store(colour.GetHashCode(), 0);
        return streak >= 0 && value == colour.GetHashCode();
    }

    // Sixteen-bit samples are often eight-bit ones in disguise, so their low bits are not charged.
    private long Charge(ReadOnlySpan<ushort> above, ReadOnlySpan<ushort> row, int step, int lowBits)
    {
        long bits = 0;
        for (int i = step; i < row.Length; i += step)
        {
            ulong colour = Repeats.Pack(row.Slice(i, step));
            ulong left = Repeats.Pack(row.Slice(i - step, step)), upper = Repeats.Pack(above.Slice(i, step));
            if (colour == left || colour == upper || Recalls(_surroundings, SeenTable.Mix(SeenTable.Mix(0, left), upper), colour))
                continue;
            int charge = 0;
            for (int at = i, before = 0; at < i + step; at++)
            {
                int error = row[at] - (row[at - step] + above[at]) / 2;
                int least = Math.Min(Math.Abs(error), Math.Abs(error - before)) >> lowBits;
                (charge, before) = (charge + BitOperations.Log2((uint)(2 * least + 1)), error);
            }

            // However far apart few colours are, naming one takes few bits.
            _colourCount += Recalls(_colours, SeenTable.Mix(0, colour), colour) ? 0 : 1;
            bits += Math.Min(charge, int.Log2(_colourCount));
        }

        return bits;
    }
}
