using System.Drawing;
using System.Runtime.InteropServices;
using OmegaK.Codec;
using OmegaK.Codec.Runtime;
using OmegaK.ImageSharp.Frames;
using OmegaK.ImageSharp.Writing;

namespace OmegaK.ImageSharp.Gif;

/// <summary>Writes GIF, still or animated. Each image holds the pixels that change, with a palette of its own.</summary>
internal sealed class GifWriter
{
    // A pixel is red, green and blue from the lowest byte up, with this set; or 0 if it is transparent.
    private const int Opaque = 1 << 24;

    // For each pixel: three frames, the indices, and their codes in a list that doubles as it grows.
    private const int WorkingBytes = 3 * sizeof(int) + 5;

    private static readonly Capacity Holds = new("GIF")
    {
        Grey = false,
        Alpha = true,
        Extras = extra => extra.Kind == ExtraKind.Comment,
        MaxSide = ushort.MaxValue,
    };

    private readonly Stream _output;
    private readonly PictureInfo _info;
    private readonly Action<Loss> _warn;

    // What a viewer has on its canvas, in the frames' own colours, before the next image.
    private readonly Picture _shown;
    private TimeSpan _unspent;

    private GifWriter(Stream output, PictureInfo info, Action<Loss> warn) =>
        (_output, _info, _warn, _shown) = (output, info, warn, new(info with { Channels = 4 }));

    public static void Write(PictureReader source, Stream output, Action<Loss> warn)
    {
        IEnumerable<OmkFrame> frames = Enumerable.Repeat(source, 1).Select(rows => new OmkFrame(rows.ReadAll(), TimeSpan.Zero));
        Write(new OmkAnimation(source.Info, 1, frames) { Plays = 1, Memory = source.Memory }, output, warn);
    }

    public static void Write(OmkAnimation animation, Stream output, Action<Loss> warn)
    {
        PictureInfo info = Holds.Fit(animation.Info, warn);
        using MemoryLease memory =
            animation.Memory.Take((long)WorkingBytes * info.Width * info.Height + GifPalette.WorkingBytes, "writing GIF");
        var writer = new GifWriter(output, info, warn);
        writer.WriteHeader(animation.Plays);

        // Only an image's disposal can make a pixel transparent again, so each is written once the next is known.
        OmkFrame? waiting = null;
        foreach (OmkFrame frame in animation.Frames)
        {
            Picture pixels = writer.Flattened(frame.Picture);
            if (waiting is not null)
                writer.WriteFrame(waiting, next: pixels);
            waiting = frame with { Picture = pixels };
        }

        writer.WriteFrame(waiting!, next: null);
        output.WriteByte(GifBlocks.Trailer);
    }

    private static Span<int> Row(Picture picture, int y) => MemoryMarshal.Cast<byte, int>(picture.Row(y));

    private static Rectangle Vanishing(Picture frame, Picture next)
    {
        Rectangle area = Rectangle.Empty;
        for (int y = 0; y < frame.Info.Height; y++)
        {
            Span<int> now = Row(frame, y), then = Row(next, y);
            for (int x = 0; x < now.Length; x++)
            {
                if (then[x] == 0 && now[x] != 0)
                    area = Areas.Join(area, new(x, y, 1, 1));
            }
        }

        return area;
    }

    private Picture Flattened(Picture frame)
    {
        Picture pixels = new ConvertingReader(frame.OpenReader(), _shown.Info).ReadAll();
        bool isTranslucent = false;
        for (Span<byte> rest = pixels.Samples.Span; !rest.IsEmpty; rest = rest[4..])
        {
            isTranslucent |= rest[3] is not (byte.MinValue or byte.MaxValue);
            MemoryMarshal.Write(rest, rest[3] > byte.MaxValue / 2 ? rest[0] | rest[1] << 8 | rest[2] << 16 | Opaque : 0);
        }

        if (isTranslucent)
            _warn(new("GIF cannot hold partial transparency; each pixel was made opaque or transparent", "alpha"));
        return pixels;
    }

    private void WriteHeader(int plays)
    {
        const byte EightBitColour = 0x70;
        _output.Write([.. "GIF89a"u8, .. Words(_info.Width, _info.Height), EightBitColour, 0, 0]);
        if (plays - 1 > ushort.MaxValue)
            _warn(new($"GIF cannot hold {plays:N0} plays; it has {ushort.MaxValue + 1:N0}", "plays"));
        if (plays != 1)
        {
            _output.Write([GifBlocks.Extension, GifBlocks.Application, 11, .. "NETSCAPE2.0"u8]);
            WriteSubBlocks([1, .. Words(Math.Clamp(plays - 1, 0, ushort.MaxValue))]);
        }

        foreach (Extra comment in _info.Metadata.Extras)
        {
            _output.Write([GifBlocks.Extension, GifBlocks.Comment]);
            WriteSubBlocks(comment.Body.Span);
        }
    }

    private void WriteFrame(OmkFrame frame, Picture? next)
    {
        Picture pixels = frame.Picture;
        Rectangle vanishing = next is null || !_info.HasAlpha ? Rectangle.Empty : Vanishing(pixels, next);
        Rectangle area = Areas.Join(_shown.ChangedIn(pixels), vanishing) is { IsEmpty: false } some ? some : new(0, 0, 1, 1);

        // Passing over what is there already takes an index. An image of 256 colours has none to spare, but may need none.
        const int Most = GifPalette.MaxColours;
        GifPalette? palette = GifPalette.Exact(Painted(pixels, area, passes: true), Most - 1);
        if (palette is null && !Painted(pixels, area, passes: false).Contains(0))
            palette = GifPalette.Exact(Painted(pixels, area, passes: false), Most);
        palette ??= GifPalette.Reduced(Painted(pixels, area, passes: true), Most - 1);
        if (!palette.IsExact)
            _warn(new($"GIF holds {Most} colours in a frame; the others were rounded to those", "colours"));

        // Some readers look at the first image alone to see whether a file has transparency.
        bool needsIndex = _info.HasAlpha || Painted(pixels, area, passes: true).Count() < Areas.PixelCount(area);
        int? transparent = needsIndex && palette.Colours.Count < Most ? palette.Colours.Count : null;
        var control = new GifControl(vanishing.IsEmpty ? Disposal.Keep : Disposal.Clear, Delay(frame.Duration), transparent);
        _output.Write([GifBlocks.Extension, GifBlocks.GraphicControl]);
        WriteSubBlocks(control.ToBytes());
        WriteImage(pixels, area, palette, transparent);
        _shown.Paste(area.Location, pixels, area);
        if (control.Disposal == Disposal.Clear)
            _shown.Clear(area);
    }

    /// <param name="passes">Whether to leave out the pixels that are on the canvas already.</param>
    private IEnumerable<int> Painted(Picture pixels, Rectangle area, bool passes)
    {
        for (int y = area.Top; y < area.Bottom; y++)
        {
            int[] wanted = [.. Row(pixels, y)[area.Left..area.Right]], shown = [.. Row(_shown, y)[area.Left..area.Right]];
            for (int x = 0; x < wanted.Length; x++)
            {
                if (!passes || wanted[x] != shown[x])
                    yield return wanted[x];
            }
        }
    }

    /// <summary>What rounding takes from one frame goes to the next, so that the whole keeps its length.</summary>
    private int Delay(TimeSpan duration)
    {
        var tick = TimeSpan.FromMilliseconds(GifControl.TickMilliseconds);
        int delay = (int)Math.Clamp(Math.Round((_unspent + duration) / tick), 0, ushort.MaxValue);
        _unspent = delay == ushort.MaxValue ? TimeSpan.Zero : _unspent + duration - delay * tick;
        if (delay * tick != duration)
            _warn(new("GIF holds durations in hundredths of a second, up to 655 seconds; they were rounded", "durations"));
        return delay;
    }

    private void WriteImage(Picture pixels, Rectangle area, GifPalette palette, int? transparent)
    {
        byte[] indices = new byte[area.Width * area.Height];
        for (int y = area.Top, at = 0; y < area.Bottom; y++)
        {
            Span<int> wanted = Row(pixels, y), shown = Row(_shown, y);
            for (int x = area.Left; x < area.Right; x++)
                indices[at++] = transparent is { } index && wanted[x] == shown[x] ? (byte)index : palette.IndexOf(wanted[x]);
        }

        int bits = int.Log2(transparent ?? (palette.Colours.Count - 1)) + 1, symbolBits = Math.Max(bits, 2);
        _output.Write(
            [GifBlocks.Image, .. Words(area.X, area.Y, area.Width, area.Height), (byte)(GifBlocks.HasPaletteFlag | (bits - 1))]);
        foreach (int colour in Enumerable.Range(0, 1 << bits).Select(palette.Colours.ElementAtOrDefault))
            _output.Write([(byte)colour, (byte)(colour >> 8), (byte)(colour >> 16)]);
        _output.WriteByte((byte)symbolBits);
        WriteSubBlocks(LzwWriter.Compress(indices, symbolBits));
    }

    private static byte[] Words(params int[] words) => [.. words.SelectMany(word => new[] { (byte)word, (byte)(word >> 8) })];

    private void WriteSubBlocks(ReadOnlySpan<byte> body)
    {
        for (int length; (length = Math.Min(body.Length, byte.MaxValue)) > 0; body = body[length..])
            _output.Write([(byte)length, .. body[..length]]);
        _output.WriteByte(0);
    }
}
