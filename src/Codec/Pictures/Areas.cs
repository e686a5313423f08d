using System.Drawing;

namespace OmegaK.Codec;

/// <summary>Work on rectangles of pictures that have the same layout.</summary>
internal static class Areas
{
    extension(Picture picture)
    {
        public Rectangle Bounds => new(0, 0, picture.Info.Width, picture.Info.Height);

        /// <summary>The bytes of some pixels in a row.</summary>
        public Span<byte> Pixels(int x, int y, int count = 1) =>
            picture.Row(y).Slice(x * picture.Info.PixelBytes, count * picture.Info.PixelBytes);

        /// <summary>A part of the picture that never shares its samples.</summary>
        public Picture Copy(Rectangle area)
        {
            var part = new Picture(picture.Info with { Width = area.Width, Height = area.Height });
            part.Paste(Point.Empty, picture, area);
            return part;
        }

        /// <summary>The same, but whole rows share the picture's samples.</summary>
        public Picture Cut(Rectangle area) =>
            area.Width == picture.Info.Width ? picture.Rows(area.Top, area.Height) : picture.Copy(area);

        public void Paste(Point corner, Picture source, Rectangle area)
        {
            for (int y = 0; y < area.Height; y++)
                source.Pixels(area.X, area.Y + y, area.Width).CopyTo(picture.Pixels(corner.X, corner.Y + y, area.Width));
        }

        public void Clear(Rectangle area)
        {
            for (int y = area.Top; y < area.Bottom; y++)
                picture.Pixels(area.X, y, area.Width).Clear();
        }

        /// <summary>The smallest rectangle outside which another picture is the same; empty if it is so everywhere.</summary>
        public Rectangle ChangedIn(Picture other)
        {
            Rectangle changed = Rectangle.Empty;
            int size = picture.Info.PixelBytes;
            for (int y = 0; y < picture.Info.Height; y++)
            {
                Span<byte> row = picture.Row(y), otherRow = other.Row(y);
                int first = row.CommonPrefixLength(otherRow), last = row.Length - 1;
                if (first > last)
                    continue;
                if (row[(changed.Right * size)..].SequenceEqual(otherRow[(changed.Right * size)..]))
                    last = first;
                while (row[last] == otherRow[last])
                    last--;
                changed = Join(changed, Rectangle.FromLTRB(first / size, y, last / size + 1, y + 1));
            }

            return changed;
        }
    }

    /// <summary>The smallest rectangle that holds both. An empty one does not count.</summary>
    public static Rectangle Join(Rectangle one, Rectangle other) =>
        one.Width == 0 ? other : other.Width == 0 ? one : Rectangle.Union(one, other);

    public static long PixelCount(Rectangle area) => (long)area.Width * area.Height;

    /// <summary>Squares from the top left corner in raster order, cut off at the edges.</summary>
    public static IEnumerable<Rectangle> Squares(Rectangle area, int side)
    {
        for (int y = area.Top; y < area.Bottom; y += side)
        {
            for (int x = area.Left; x < area.Right; x += side)
                yield return new(x, y, Math.Min(side, area.Right - x), Math.Min(side, area.Bottom - y));
        }
    }
}
