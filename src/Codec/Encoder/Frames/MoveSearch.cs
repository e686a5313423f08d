using System.Drawing;

namespace OmegaK.Codec.Encoder.Frames;

/// <summary>
/// Finds the moves that explain most of a change. Some changed blocks are probes, and each is sought, exactly, at every place in
/// the changed area of the frame before. That finds a scroll or a sprite however far it has gone.
/// </summary>
internal static class MoveSearch
{
    private const int Side = 8, MostProbes = 4096, MostMoves = 8;

    // A block that is found in more places, such as a straight edge, says nothing of where it came from.
    private const int MostPlaces = 32;

    // Odd, with bits that look random.
    private const ulong Across = 0x9E3779B97F4A7C15, Down = 0xC2B2AE3D27D4EB4F;

    // The top bits of a hash rule most places out, without a look in the table of probes.
    private const int SieveBits = 16;

    public static Size[] Find(Picture before, Picture after, Rectangle area)
    {
        Dictionary<ulong, Probe> probes = Probes(before, after, area);
        if (probes.Count == 0)
            return [];
        Seek(probes, before, area);
        List<Probe> open = [.. probes.Values.Where(probe => probe.Moves.Count is > 0 and <= MostPlaces)];
        List<Size> moves = [];
        while (moves.Count < MostMoves && open.Count > 0)
        {
            // The same letter turns up by chance, and a move for one block does not pay.
            (Size best, int votes) = open.SelectMany(probe => probe.Moves).CountBy(move => move).MaxBy(move => move.Value);
            if (votes < Math.Min(2, probes.Count))
                break;
            moves.Add(best);
            open.RemoveAll(probe => probe.Moves.Contains(best));
        }

        return [.. moves];
    }

    private static Dictionary<ulong, Probe> Probes(Picture before, Picture after, Rectangle area)
    {
        Rectangle[] changed = [.. Areas.Squares(area, Side).Where(block => block.Size == new Size(Side, Side) && Enumerable
            .Range(block.Y, Side).Any(y => !before.Pixels(block.X, y, Side).SequenceEqual(after.Pixels(block.X, y, Side))))];
        Dictionary<ulong, Probe> probes = [];
        for (int index = 0; index < changed.Length; index += changed.Length / MostProbes + 1)
        {
            Rectangle block = changed[index];
            ulong hash = 0;
            for (int y = block.Top; y < block.Bottom; y++)
            {
                ulong ofRow = 0;
                for (int x = block.Left; x < block.Right; x++)
                    ofRow = ofRow * Across + Value(after.Pixels(x, y));
                hash = hash * Down + ofRow;
            }

            probes.TryAdd(hash, new(block.Location, []));
        }

        return probes;
    }

    /// <summary>The hash rolls along each row, and the rows' hashes roll down each column.</summary>
    private static void Seek(Dictionary<ulong, Probe> probes, Picture before, Rectangle area)
    {
        bool[] sieve = new bool[1 << SieveBits];
        foreach (ulong hash in probes.Keys)
            sieve[hash >> (64 - SieveBits)] = true;
        (ulong leavingAcross, ulong leavingDown, int size) = (Power(Across), Power(Down), before.Info.PixelBytes);
        ulong[] values = new ulong[area.Width], ofBlocks = new ulong[area.Width], ofRows = new ulong[Side * area.Width];
        for (int y = 0; y < area.Height; y++)
        {
            Span<byte> row = before.Pixels(area.X, area.Y + y, area.Width);
            Span<ulong> leaving = ofRows.AsSpan(y % Side * area.Width, area.Width);
            ulong ofRow = 0;
            for (int x = 0; x < area.Width; x++)
            {
                values[x] = Value(row.Slice(x * size, size));
                ofRow = ofRow * Across + values[x] - (x < Side ? 0 : values[x - Side] * leavingAcross);
                ulong hash = ofBlocks[x] = ofBlocks[x] * Down + ofRow - leaving[x] * leavingDown;
                leaving[x] = ofRow;
                if (sieve[hash >> (64 - SieveBits)] && Math.Min(x, y) >= Side - 1
                    && probes.TryGetValue(hash, out Probe? probe) && probe.Moves.Count <= MostPlaces)
                {
                    probe.Moves.Add(new Size(area.X + x - (Side - 1), area.Y + y - (Side - 1)) - (Size)probe.Corner);
                }
            }
        }
    }

    private static ulong Power(ulong factor) => Enumerable.Repeat(factor, Side).Aggregate((product, next) => product * next);

    private static ulong Value(ReadOnlySpan<byte> pixel)
    {
        ulong value = 0;
        foreach (byte part in pixel)
            value = value << 8 | part;
        return value;
    }

    private sealed record Probe(Point Corner, List<Size> Moves);
}
