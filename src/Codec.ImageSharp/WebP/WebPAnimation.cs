using System.Drawing;
using OmegaK.Codec;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Frames;

namespace OmegaK.ImageSharp.WebP;

/// <summary>Finds the layers of an animated WebP. As in browsers, its background colour plays no part.</summary>
internal static class WebPAnimation
{
    private const int FlagsAt = Riff.FileHeaderBytes + Riff.ChunkHeaderBytes, AnimationFlag = 2;
    private const int ClearsFlag = 1, ReplacesFlag = 2, FieldBytes = 3, FrameHeaderBytes = 5 * FieldBytes + 1;

    /// <returns>Null for a file of one image.</returns>
    public static StoredAnimation? Open(ByteSource source, ReadOptions options)
    {
        if (source.Length <= FlagsAt || source.ReadBytes(FlagsAt + 1) is var head
            && !(head.AsSpan(Riff.FileHeaderBytes).StartsWith("VP8X"u8) && (head[FlagsAt] & AnimationFlag) != 0))
        {
            return null;
        }

        // The still reader finds the canvas and the metadata, and checks the file's length.
        source.Position = 0;
        void Warn(Loss loss) => (loss.IsAsked ? null : options.Warn)?.Invoke(loss);
        using PictureReader first = WebPReader.Open(source, options with { FirstFrame = true, Warn = Warn });
        source.Position = sizeof(uint);
        long end = Riff.ChunkHeaderBytes + source.ReadUInt32();
        source.Position = Riff.FileHeaderBytes;
        (int plays, List<StoredLayer> layers) = (0, []);
        foreach ((string name, long length) in Riff.Chunks(source, end))
        {
            if (name == "ANIM")
            {
                source.Skip(sizeof(uint));
                plays = source.ReadUInt16();
            }
            else if (name == "ANMF")
            {
                StoredAnimation.Admit(first.Info.Width, first.Info.Height, layers.Count + 1, options);
                layers.Add(ReadLayer(source, length, first.Info, layers.Count == 0 ? null : options.Warn));
            }
        }

        return layers.Count < 2 ? null : new(first.Info, plays, layers);
    }

    private static StoredLayer ReadLayer(ByteSource source, long length, PictureInfo canvas, Action<Loss>? warn)
    {
        (long start, long end) = (source.Position + FrameHeaderBytes, source.Position + length);
        int Field() => (int)source.ReadNumber(FieldBytes);
        var area = new Rectangle(2 * Field(), 2 * Field(), Field() + 1, Field() + 1);
        (int milliseconds, int flags) = (Field(), source.ReadByte());
        if (area.Right > canvas.Width || area.Bottom > canvas.Height)
            throw source.Damaged("a frame does not fit its canvas");
        bool hasAlpha = false;
        foreach ((string name, long bytes) in Riff.Chunks(source, end))
        {
            if (name == WebPFrame.Lossless)
                hasAlpha = WebPFrame.ClaimsAlpha(source.ReadBytes(Math.Min(bytes, WebPFrame.LosslessHeaderBytes)));
            else if (name == "ALPH")
                hasAlpha = true;
            else if (name != WebPFrame.Lossy)
                warn?.Invoke(new("a program's own chunk in a frame was dropped", "extension"));
        }

        return new(
            area,
            TimeSpan.FromMilliseconds(milliseconds),
            (flags & ClearsFlag) == 0 ? Disposal.Keep : Disposal.Clear,
            (flags & ReplacesFlag) == 0 ? Blend.WebPOver : Blend.Replace,
            hasAlpha,
            file => ReadPixels(file, start, end, area.Size));
    }

    private static Picture ReadPixels(ByteSource source, long start, long end, Size size)
    {
        source.Position = start;
        byte[] alpha = [];
        foreach ((string name, long length) in Riff.Chunks(source, end))
        {
            if (name == "ALPH")
                alpha = source.ReadBytes(length);
            if (name is not (WebPFrame.Lossy or WebPFrame.Lossless))
                continue;
            var frame = new WebPFrame(source, name, source.ReadBytes(length), alpha);
            if (new Size(frame.Width, frame.Height) != size)
                throw source.Damaged("a frame's image has another size than the frame");
            using var rows = new WebPReader(new(size.Width, size.Height, frame.HasAlpha ? 4 : 3), frame, 0, 0);
            return rows.ReadAll(source.Memory);
        }

        throw source.Damaged("a frame has no image");
    }
}
