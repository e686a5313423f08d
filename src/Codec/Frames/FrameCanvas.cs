using System.Drawing;

namespace OmegaK.Codec.Frames;

/// <summary>The two pictures that an animation keeps from one frame to the next.</summary>
/// <param name="first">The first frame, which is taken over.</param>
internal sealed class FrameCanvas(Picture first)
{
    /// <summary>The frame on show.</summary>
    public Picture Current => first;

    /// <summary>Each pixel as it last was outside a changed area, and so what lies behind whatever moves.</summary>
    public Picture Backdrop { get; } = first.Copy(first.Bounds);

    /// <summary>The two pictures, a third to rearrange them in, and a map.</summary>
    public static long Bytes(PictureInfo info) => 3 * info.Bytes + (long)info.Width * info.Height;

    /// <summary>The pixel that a key stands for: its two bytes are the first two samples, and any others are zero.</summary>
    public static Span<byte> KeyPixel(PictureInfo info, int key)
    {
        var pixel = new Picture(info with { Width = 1, Height = 1 });
        for (int channel = 0; channel < Math.Min(info.Channels, 2); channel++)
            pixel[0, 0, channel] = (byte)(key >> (8 * channel));
        return pixel.Samples.Span;
    }

    /// <summary>Starts the next frame from the pixels that are there.</summary>
    public void Rearrange(SourceMap map)
    {
        Rectangle area = map.Area;
        Picture next = area.IsEmpty ? Current : Current.Copy(area);
        for (int y = 0; y < area.Height; y++)
        {
            Span<byte> sources = map.Row(y);
            for (int x = 0, run; x < area.Width; x += run)
            {
                run = sources[x..].IndexOfAnyExcept(sources[x]) is > 0 and int other ? other : area.Width - x;
                if (sources[x] < SourceMap.Backdrop)
                    continue;
                (Picture source, Size move) = Source(map, sources[x]);
                var wanted = new Rectangle(area.Location + move + new Size(x, y), new Size(run, 1));
                if (Rectangle.Intersect(wanted, Current.Bounds) is { Width: > 0, Height: > 0 } found)
                    next.Paste(new(x + found.X - wanted.X, y), source, found);
            }
        }

        Remember(Rectangle.FromLTRB(0, 0, Current.Info.Width, area.Top));
        Remember(Rectangle.FromLTRB(0, area.Top, area.Left, area.Bottom));
        Remember(Rectangle.FromLTRB(area.Right, area.Top, Current.Info.Width, area.Bottom));
        Remember(Rectangle.FromLTRB(0, area.Bottom, Current.Info.Width, Current.Info.Height));
        Current.Paste(area.Location, next, new(Point.Empty, area.Size));
    }

    /// <summary>The picture that a source is in, and how far from the pixel that it gives.</summary>
    public (Picture Picture, Size Move) Source(SourceMap map, int source) =>
        (source == SourceMap.Backdrop ? Backdrop : Current,
            source < SourceMap.FirstMove ? Size.Empty : map.Moves[source - SourceMap.FirstMove]);

    /// <param name="pixels">The patch's picture, which must lie within the map's area.</param>
    public void Paint(SourceMap map, Patch patch, Picture pixels)
    {
        Point corner = map.Area.Location + (Size)patch.Corner;
        if (patch.Kind == PatchKind.Whole)
        {
            Current.Paste(corner, pixels, pixels.Bounds);
            return;
        }

        Span<byte> key = KeyPixel(pixels.Info, patch.Key);
        for (int y = 0; y < pixels.Info.Height; y++)
        {
            Span<byte> sources = map.Row(patch.Corner.Y + y)[patch.Corner.X..];
            Span<byte> from = pixels.Row(y), to = Current.Pixels(corner.X, corner.Y + y, pixels.Info.Width);
            for (int x = 0; x < pixels.Info.Width; x++)
            {
                Span<byte> pixel = from.Slice(x * key.Length, key.Length);
                if (patch.Kind == PatchKind.Masked ? sources[x] == SourceMap.New : !pixel.SequenceEqual(key))
                    pixel.CopyTo(to[(x * key.Length)..]);
            }
        }
    }

    private void Remember(Rectangle part) => Backdrop.Paste(part.Location, Current, part);
}
