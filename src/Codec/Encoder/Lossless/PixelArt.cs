using System.Drawing;
using System.Numerics;
using OmegaK.Codec.Container;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>Finds tiles that were enlarged by whole factors. Any other is left within a few rows of its first detail.</summary>
internal static class PixelArt
{
    // With fewer changes between rows, or between columns, their spacing is no more than chance.
    private const int FewestChanges = 4;

    public static Enlargement? Find(Picture picture, Rectangle area)
    {
        int bytes = picture.Info.PixelBytes;
        Span<byte> Row(int y) => picture.Pixels(area.X, area.Y + y, area.Width);
        Spacing down = new(), across = new();
        for (int y = 1; y < area.Height && down.Gap != 1; y++)
        {
            if (!Row(y).SequenceEqual(Row(y - 1)))
                down.Add(y);
        }

        if (down.Stretch is not { } rows)
            return null;
        bool[] changes = new bool[area.Width];
        for (int stored = 0; stored <= rows.Stored(area.Height - 1) && across.Gap != 1; stored++)
        {
            Span<byte> row = Row(rows.Shown(stored));
            for (int x = 1; (x += row[(x * bytes)..].CommonPrefixLength(row[((x - 1) * bytes)..]) / bytes) < area.Width; x++)
            {
                if (!changes[x])
                    across.Add(x);
                changes[x] = true;
            }
        }

        return across.Stretch is { } columns ? new(columns, rows) : null;
    }

    /// <summary>The tile as it is stored.</summary>
    public static Picture Shrink(Picture picture, Rectangle area, Enlargement enlargement)
    {
        (Size size, int bytes) = (enlargement.Stored(area.Size), picture.Info.PixelBytes);
        var small = new Picture(picture.Info with { Width = size.Width, Height = size.Height });
        for (int y = 0; y < size.Height; y++)
        {
            Span<byte> from = picture.Row(area.Y + enlargement.Down.Shown(y)), to = small.Row(y);
            for (int x = 0; x < size.Width; x++)
                from.Slice((area.X + enlargement.Across.Shown(x)) * bytes, bytes).CopyTo(to[(x * bytes)..]);
        }

        return small;
    }

    /// <summary>The widest even spacing that some places all keep to.</summary>
    private sealed class Spacing
    {
        private int _first, _count;

        public int Gap { get; private set; }

        public Stretch? Stretch => _count >= FewestChanges && Gap is > 1 and <= Container.Stretch.MaxFactor
            ? new(Gap, (Gap - _first % Gap) % Gap)
            : null;

        public void Add(int place)
        {
            _first = _count++ == 0 ? place : _first;
            Gap = (int)BigInteger.GreatestCommonDivisor(Gap, place - _first);
        }
    }
}
