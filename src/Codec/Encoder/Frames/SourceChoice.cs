using System.Drawing;
using System.Numerics;
using OmegaK.Codec.Frames;

namespace OmegaK.Codec.Encoder.Frames;

/// <summary>Fills in a map, a cell at a time, with sources that give the wanted pixels exactly.</summary>
/// <param name="marksNew">Whether a pixel that no source gives is marked new. If not, it gets the cheapest to say.</param>
internal sealed class SourceChoice(FrameCanvas canvas, Picture wanted, SourceMap map, bool marksNew)
{
    private const int Side = SourceMap.CellSide;

    // A source that adds fewer pixels to a cell, and does not complete it, has met them by chance.
    private const int LeastGain = 8;

    // Of pixels whose source is neither that on the left nor that above. An outline has a few, and speckle has dozens.
    private const int MostSurprises = 14;

    // For each source and each row of the cell, a bit for each pixel that the source gives.
    private readonly ushort[] _gives = new ushort[(SourceMap.FirstMove + map.Moves.Length) * Side];
    private readonly byte[] _sources =
        [SourceMap.Kept, .. Enumerable.Range(SourceMap.Backdrop, 1 + map.Moves.Length).Select(source => (byte)source)];

    public void Choose()
    {
        foreach (Rectangle cell in map.Cells)
            Choose(cell);
    }

    private Span<ushort> Gives(int source) => _gives.AsSpan(source * Side, Side);

    private void Choose(Rectangle cell)
    {
        // Keeping comes first, so that what is still stays still. Then the neighbours' sources are the cheapest to say.
        byte[] order = [SourceMap.Kept, map.At(cell.X - 1, cell.Y), map.At(cell.X, cell.Y - 1), .. _sources];
        foreach (byte source in order.Where(source => source != SourceMap.New).Distinct())
        {
            if (Compare(cell, source) == cell.Width * cell.Height)
            {
                map.Fill(cell, source);
                return;
            }
        }

        List<byte> useful = Useful(cell);
        if (Trace(cell, useful) <= MostSurprises)
            return;
        map.Fill(cell, useful[0]);
        if (marksNew)
            map.Fill(Missed(cell, useful[0]), SourceMap.New);
    }

    /// <summary>Notes which pixels of a cell a source gives, and counts them.</summary>
    private int Compare(Rectangle cell, byte source)
    {
        (Picture picture, Size move) = canvas.Source(map, source);
        var from = new Rectangle(map.Area.Location + (Size)cell.Location + move, cell.Size);
        Rectangle inside = Rectangle.Intersect(from, picture.Bounds);
        Span<ushort> gives = Gives(source);
        gives.Clear();
        int size = wanted.Info.PixelBytes, count = 0;
        for (int y = inside.Top; y < inside.Bottom && inside.Width > 0; y++)
        {
            Span<byte> has = picture.Pixels(inside.X, y, inside.Width);
            Span<byte> wants = wanted.Pixels(inside.X - move.Width, y - move.Height, inside.Width);
            int bits = (1 << inside.Width) - 1;
            for (int at = has.CommonPrefixLength(wants); at < has.Length; at++)
            {
                if (has[at] != wants[at])
                    bits &= ~(1 << (at / size));
            }

            gives[y - from.Y] = (ushort)(bits << (inside.X - from.X));
            count += BitOperations.PopCount((uint)bits);
        }

        return count;
    }

    /// <summary>At least one source, each of which gives most of what those before it do not.</summary>
    private List<byte> Useful(Rectangle cell)
    {
        ushort[] given = new ushort[Side];
        int Gain(byte source)
        {
            int gain = 0;
            for (int y = 0; y < Side; y++)
                gain += BitOperations.PopCount((uint)(Gives(source)[y] & ~given[y]));
            return gain;
        }

        List<byte> useful = [];
        for (int missing = cell.Width * cell.Height; missing > 0;)
        {
            byte best = _sources.MaxBy(source => Gain(source) + (source == SourceMap.Kept && Gain(source) > 0 ? LeastGain : 0));
            if (Gain(best) < Math.Min(best == SourceMap.Kept ? 1 : LeastGain, missing))
                break;
            useful.Add(best);
            missing -= Gain(best);
            for (int y = 0; y < Side; y++)
                given[y] |= Gives(best)[y];
        }

        return useful.Count > 0 ? useful : [SourceMap.Kept];
    }

    /// <summary>Gives each pixel a source of its own, a neighbour's if it can, and counts those that have neither's.</summary>
    private int Trace(Rectangle cell, List<byte> useful)
    {
        int surprises = 0, all = useful.Aggregate(0, (set, source) => set | (1 << source));
        for (int y = cell.Top; y < cell.Bottom && surprises <= MostSurprises; y++)
        {
            for (int x = cell.Left; x < cell.Right; x++)
            {
                int right = 0;
                foreach (byte source in useful)
                    right |= (Gives(source)[y - cell.Y] >> (x - cell.X) & 1) << source;
                if (right == 0)
                    right = marksNew ? 1 << SourceMap.New : all;
                (byte left, byte above) = (map.At(x - 1, y), map.At(x, y - 1));
                (byte first, byte second) = left == map.At(x - 1, y - 1) ? (above, left) : (left, above);
                byte chosen = (right >> first & 1) == 1 ? first
                    : (right >> second & 1) == 1 ? second
                    : (byte)BitOperations.TrailingZeroCount(right);
                surprises += chosen == first || chosen == second ? 0 : 1;
                map.Row(y)[x] = chosen;
            }
        }

        return surprises;
    }

    /// <summary>The smallest rectangle outside which a source gives the whole cell.</summary>
    private Rectangle Missed(Rectangle cell, byte source)
    {
        Rectangle missed = Rectangle.Empty;
        for (int y = 0; y < cell.Height; y++)
        {
            int bits = ~Gives(source)[y] & ((1 << cell.Width) - 1);
            if (bits != 0)
                missed = Areas.Join(missed, Rectangle.FromLTRB(int.TrailingZeroCount(bits), y, int.Log2(bits) + 1, y + 1));
        }

        missed.Offset(cell.Location);
        return missed;
    }
}
