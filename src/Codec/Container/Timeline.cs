using System.Buffers.Binary;

namespace OmegaK.Codec.Container;

/// <summary>What the header says of an animation. The tiles hold its first frame, and the others end the file.</summary>
/// <param name="Frames">How many there are, the first included.</param>
/// <param name="Plays">How many times they are shown, or 0 for ever.</param>
/// <param name="FirstDuration">How long the first is shown.</param>
/// <param name="DictionaryId">The dictionary of the later frames, or null if they are lossless.</param>
internal sealed record Timeline(int Frames, int Plays, TimeSpan FirstDuration, uint? DictionaryId)
{
    /// <summary>An hour at 30 frames a second, nearly. Each frame takes time even if it is empty.</summary>
    public const int MaxFrames = 100_000;

    /// <summary>Twice 8K. Frames are held whole.</summary>
    public const int MaxFramePixels = 1 << 26;

    /// <summary>The longest that an animated PNG can give, and longer than GIF or WebP can.</summary>
    public static TimeSpan MaxDuration => TimeSpan.FromSeconds(ushort.MaxValue);

    /// <summary>Refuses an animation beyond the format's limits, or with more pixels in all than the user allows.</summary>
    public static void Check(int width, int height, long frames, long maxPixels = long.MaxValue)
    {
        if (frames > MaxFrames)
            throw new OmkException($"the animation is over the limit of {MaxFrames:N0} frames");
        if ((long)width * height > MaxFramePixels)
            throw new OmkException($"frames of {width}×{height} pixels are over the limit of {MaxFramePixels:N0}");
        if (frames * width * height > maxPixels)
        {
            throw new OmkException($"{frames:N0} frames of {width}×{height} pixels are over the limit of {maxPixels:N0} in all "
                + "(see --max-pixels or MaxPixels)");
        }
    }

    public static Timeline Read(CheckedReader reader)
    {
        (int frames, int isLossy) = Math.DivRem(reader.Number(), 2);
        int plays = BinaryPrimitives.ReadInt32LittleEndian(reader.Bytes(sizeof(int)));
        TimeSpan duration = ReadDuration(reader);
        uint? dictionary = isLossy == 0 ? null : BinaryPrimitives.ReadUInt32LittleEndian(reader.Bytes(sizeof(uint)));
        return frames >= 2 && plays >= 0
            ? new(frames, plays, duration, dictionary)
            : throw new OmkException("the file is damaged: its count of frames or of plays is not valid");
    }

    public static TimeSpan ReadDuration(CheckedReader reader)
    {
        (int milliseconds, int hasTicks) = Math.DivRem(reader.Number(), 2);
        int ticks = hasTicks == 0 ? 0 : reader.Number();
        var duration = new TimeSpan(milliseconds * TimeSpan.TicksPerMillisecond + ticks);
        return ticks < TimeSpan.TicksPerMillisecond && duration <= MaxDuration
            ? duration
            : throw new OmkException("the file is damaged: a frame's duration is not valid");
    }

    public static void WriteDuration(CheckedWriter writer, TimeSpan duration)
    {
        (long milliseconds, long ticks) = Math.DivRem(duration.Ticks, TimeSpan.TicksPerMillisecond);
        writer.Number(2 * (int)milliseconds + (ticks == 0 ? 0 : 1));
        if (ticks != 0)
            writer.Number((int)ticks);
    }

    public void Write(CheckedWriter writer)
    {
        writer.Number(2 * Frames + (DictionaryId is null ? 0 : 1));
        WriteWord(writer, (uint)Plays);
        WriteDuration(writer, FirstDuration);
        if (DictionaryId is { } id)
            WriteWord(writer, id);
    }

    private static void WriteWord(CheckedWriter writer, uint word) =>
        writer.Bytes([(byte)word, (byte)(word >> 8), (byte)(word >> 16), (byte)(word >> 24)]);
}
