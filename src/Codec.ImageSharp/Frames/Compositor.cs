using System.Drawing;
using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.Codec.Runtime;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Frames;

/// <summary>Lays an animation's layers on its canvas as browsers do, and gives each frame whole and upright.</summary>
internal static class Compositor
{
    /// <param name="open">Gives the file under a budget of its own, for reading one layer.</param>
    public static OmkAnimation Open(StoredAnimation stored, Func<ByteSource> open, ReadOptions options)
    {
        PictureInfo canvas = stored.Info with { Channels = stored.Info.ColourChannels + (stored.HasAlpha ? 1 : 0) };
        Timeline.Check(canvas.Width, canvas.Height, stored.Layers.Count, options.MaxPixels);
        if (stored.Layers.Sum(layer => Areas.PixelCount(layer.Area)) > options.MaxPixels)
            throw new OmkException($"the frames are over the limit of {options.MaxPixels:N0} pixels in all (see --max-pixels)");
        (PictureInfo upright, Orientation orientation) =
            OrientedReader.Upright(canvas, options.Warn, new InnerPictures(options.Memory).Turn);
        IEnumerable<OmkFrame> frames = Compose(canvas, stored.Layers, open, options.Memory)
            .Select(frame => frame with { Picture = orientation.Turn(frame.Picture, upright) });
        return new(upright, stored.Layers.Count, frames) { Plays = stored.Plays, Memory = options.Memory };
    }

    /// <summary>Gives the one canvas each time.</summary>
    private static IEnumerable<OmkFrame> Compose(
        PictureInfo info, IReadOnlyList<StoredLayer> layers, Func<ByteSource> open, MemoryBudget memory)
    {
        // The canvas, what is to be restored on it, and the copy that is handed out.
        using MemoryLease held = memory.Take(3 * info.Bytes, "the frames");
        var canvas = new Picture(info);
        Rectangle cleared = canvas.Bounds;
        foreach ((int index, StoredLayer layer) in layers.Index())
        {
            Rectangle area = Rectangle.Intersect(layer.Area, canvas.Bounds);
            bool shows = Areas.PixelCount(area) > 0;
            Picture? under = shows && layer.Disposal == Disposal.Restore ? canvas.Copy(area) : null;

            // Over nothing, replacing looks the same, and keeps the colour under zero alpha as a still picture does.
            if (shows)
                Lay(layer.Read(open()), canvas, area, index == 0 ? Blend.Replace : layer.Blend, cleared);
            yield return new(canvas, layer.Duration);
            if (under is not null)
                canvas.Paste(area.Location, under, under.Bounds);
            else if (shows && layer.Disposal == Disposal.Clear)
                canvas.Clear(area);
            cleared = layer.Disposal != Disposal.Clear ? Rectangle.Empty : cleared == canvas.Bounds ? cleared : area;
        }
    }

    /// <param name="cleared">Where libwebp knows that there is nothing to blend with, and so does not round.</param>
    private static void Lay(Picture layer, Picture canvas, Rectangle area, Blend blend, Rectangle cleared)
    {
        (PictureInfo top, PictureInfo bottom) = (layer.Info, canvas.Info);
        bool replaces = blend == Blend.Replace || !top.HasAlpha;
        if (replaces && top.Channels == bottom.Channels)
        {
            canvas.Paste(area.Location, layer, new(Point.Empty, area.Size));
            return;
        }

        (int colours, int bits, int full) = (top.ColourChannels, top.BitDepth, top.MaxSample);
        (int topBytes, int bottomBytes, int colourBytes) = (top.PixelBytes, bottom.PixelBytes, colours * bits / 8);
        for (int y = 0; y < area.Height; y++)
        {
            Span<byte> from = layer.Row(y), to = canvas.Pixels(area.X, area.Y + y, area.Width);
            for (int x = 0; x < area.Width; x++, from = from[topBytes..], to = to[bottomBytes..])
            {
                int alpha = top.HasAlpha ? Samples.Get(from, colours, bits) : full;
                int under = bottom.HasAlpha ? Samples.Get(to, colours, bits) : full;
                if (replaces || alpha == full || (alpha > 0 && cleared.Contains(area.X + x, area.Y + y)))
                    from[..colourBytes].CopyTo(to);
                else
                    alpha = alpha == 0 ? under : Mix(from, to, alpha, under, top, blend);
                if (bottom.HasAlpha)
                    Samples.Set(to, colours, bits, alpha);
            }
        }
    }

    /// <summary>Lays a translucent pixel's colour over another's, and returns the alpha of the two.</summary>
    private static int Mix(Span<byte> from, Span<byte> to, long alpha, long under, PictureInfo layout, Blend blend)
    {
        const int ScaleBits = 24;
        (int bits, int full) = (layout.BitDepth, layout.MaxSample);
        (long upper, long lower) = blend == Blend.WebPOver
            ? (alpha, under * (full + 1 - alpha) >> bits)
            : (alpha * full, under * (full - alpha));
        long both = upper + lower;
        for (int channel = 0; channel < layout.ColourChannels; channel++)
        {
            long sum = Samples.Get(from, channel, bits) * upper + Samples.Get(to, channel, bits) * lower;
            long mean = blend == Blend.WebPOver ? sum * ((1 << ScaleBits) / both) >> ScaleBits : (sum + both / 2) / both;
            Samples.Set(to, channel, bits, (int)mean);
        }

        return blend == Blend.WebPOver ? (int)both : Samples.Rescale(both, full, 1);
    }
}
