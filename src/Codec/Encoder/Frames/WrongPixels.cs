using System.Drawing;
using OmegaK.Codec.Frames;

namespace OmegaK.Codec.Encoder.Frames;

/// <summary>The pixels of a changed area that rearranging has left wrong, and rectangles for patches to mend them in.</summary>
internal sealed class WrongPixels
{
    // A patch has a header and a model to learn, which cost more than this many pixels that it passes over.
    private const int LeastSaving = 96 * 96;

    // A large patch learns so much that it is split only to save this share of its area.
    private const int LeastSavedShare = 4;

    private readonly bool[] _wrong;
    private readonly Size _size;

    /// <param name="area">The area, from whose corner everything here counts.</param>
    public WrongPixels(Picture found, Picture wanted, Rectangle area)
    {
        (_wrong, _size) = (new bool[area.Width * area.Height], area.Size);
        int size = wanted.Info.PixelBytes;
        for (int y = 0; y < area.Height; y++)
        {
            Span<byte> has = found.Pixels(area.X, area.Y + y, area.Width), wants = wanted.Pixels(area.X, area.Y + y, area.Width);
            for (int x = 0; (x += has[(x * size)..].CommonPrefixLength(wants[(x * size)..]) / size) < area.Width; x++)
                _wrong[y * area.Width + x] = true;
        }
    }

    public ReadOnlySpan<bool> Row(Rectangle part, int y) => _wrong.AsSpan((part.Y + y) * _size.Width + part.X, part.Width);

    public double ShareOf(Rectangle part) =>
        Enumerable.Range(0, part.Height).Sum(y => (double)Row(part, y).Count(true)) / Areas.PixelCount(part);

    /// <summary>Rectangles that do not overlap, and hold them all. One is cut in two wherever that saves enough.</summary>
    public List<Rectangle> Cover()
    {
        List<Rectangle> cover = [];
        Queue<Rectangle> open = new([new(Point.Empty, _size)]);
        while (open.TryDequeue(out Rectangle part))
        {
            (Rectangle[] rows, Rectangle[] columns) = Extents(part);
            Rectangle whole = rows.Aggregate(Areas.Join);
            if (whole.IsEmpty)
                continue;
            Rectangle[] halves = new[] { BestCut(rows), BestCut(columns) }.MinBy(pair => pair.Sum(Areas.PixelCount))!;
            long pixels = Areas.PixelCount(whole), saving = pixels - halves.Sum(Areas.PixelCount);
            bool hasRoom = cover.Count + open.Count + 2 <= FrameChange.MaxPatches;
            if (hasRoom && saving >= Math.Max(LeastSaving, pixels / LeastSavedShare))
                Array.ForEach(halves, open.Enqueue);
            else
                cover.Add(whole);
        }

        return cover;
    }

    /// <summary>The two rectangles of least area that hold the lines before some place, and those after it.</summary>
    private static Rectangle[] BestCut(Rectangle[] lines)
    {
        var after = new Rectangle[lines.Length + 1];
        for (int i = lines.Length - 1; i >= 0; i--)
            after[i] = Areas.Join(after[i + 1], lines[i]);
        (Rectangle before, Rectangle[] best) = (Rectangle.Empty, [after[0]]);
        for (int i = 1; i < lines.Length; i++)
        {
            before = Areas.Join(before, lines[i - 1]);
            if (Areas.PixelCount(before) + Areas.PixelCount(after[i]) < best.Sum(Areas.PixelCount))
                best = [before, after[i]];
        }

        return best;
    }

    /// <summary>For each row and each column, from its first wrong pixel to its last.</summary>
    private (Rectangle[] Rows, Rectangle[] Columns) Extents(Rectangle part)
    {
        (var rows, var columns) = (new Rectangle[part.Height], new Rectangle[part.Width]);
        for (int y = 0; y < part.Height; y++)
        {
            ReadOnlySpan<bool> row = Row(part, y);
            (int first, int last) = (row.IndexOf(true), row.LastIndexOf(true));
            if (first < 0)
                continue;
            rows[y] = new(part.X + first, part.Y + y, last - first + 1, 1);
            for (int x = first; x <= last; x++)
            {
                if (row[x])
                    columns[x] = Areas.Join(columns[x], new(part.X + x, part.Y + y, 1, 1));
            }
        }

        return (rows, columns);
    }
}
