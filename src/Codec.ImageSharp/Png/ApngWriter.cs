using System.Buffers.Binary;
using System.Drawing;
using OmegaK.Codec;
using OmegaK.Codec.Runtime;

namespace OmegaK.ImageSharp.Png;

/// <summary>Writes animated PNG as the frames arrive. Each replaces the rectangle in which it differs from the last.</summary>
internal static class ApngWriter
{
    public static void Write(OmkAnimation animation, Stream output, Action<Loss> warn, int threads = 1)
    {
        using MemoryLease memory = animation.Memory.Take(2 * animation.Info.Bytes, "writing PNG");
        PictureInfo info = PngWriter.WriteStart(animation.Info, output, warn);
        PngWriter.WriteChunk(output, "acTL", [.. Word(animation.FrameCount), .. Word(animation.Plays)]);
        (Picture? last, int sequence) = (null, 0);
        foreach ((Picture picture, TimeSpan duration) in animation.Frames)
        {
            Rectangle area = last?.ChangedIn(picture) ?? picture.Bounds;
            area = area.IsEmpty ? new(0, 0, 1, 1) : area;
            if (!ApngControl.Fraction(duration).IsExact)
                warn(new("PNG holds durations as fractions of 16-bit numbers; they were rounded", "durations"));
            PngWriter.WriteChunk(output, "fcTL", new ApngControl(area, duration).ToBytes(sequence++));
            using PictureReader rows = picture.Cut(area).OpenReader();
            rows.Memory = animation.Memory.Fork();
            PngWriter.WritePixels(rows, threads, last is null
                ? part => PngWriter.WriteChunk(output, PngDataStream.First, part)
                : part => PngWriter.WriteChunk(output, PngDataStream.Later, [.. Word(sequence++), .. part]));
            last = picture;
        }

        PngWriter.WriteEnd(info, output);
    }

    private static byte[] Word(int value)
    {
        byte[] bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return bytes;
    }
}
