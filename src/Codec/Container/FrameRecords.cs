namespace OmegaK.Codec.Container;

/// <summary>The frames after the first as they lie in a file: each a duration, a change and a checksum.</summary>
internal sealed class FrameRecords(CheckedReader reader, FileHeader header)
{
    /// <summary>The largest length that a varint holds.</summary>
    private const int MaxChangeBytes = (1 << 28) - 1;

    private int _next = 1;

    /// <summary>Whether the frames are going to be read, so that the end of the first must not pass over them.</summary>
    public bool AreWanted { get; set; }

    /// <summary>That of the frames read or passed so far, the first included.</summary>
    public TimeSpan Duration { get; private set; } = header.Timeline?.FirstDuration ?? TimeSpan.Zero;

    /// <summary>The bytes read or passed so far.</summary>
    public long Bytes { get; private set; }

    public static void Write(CheckedWriter writer, FileHeader header, int index, TimeSpan duration, ReadOnlySpan<byte> change)
    {
        if (change.Length > MaxChangeBytes)
            throw new OmkException($"frame {index} is over the limit of {(MaxChangeBytes >> 20) + 1} MiB");
        Timeline.WriteDuration(writer, duration);
        writer.Block(change);
        writer.Checksum(PlaceOf(header, index));
    }

    /// <summary>The next frame, checked.</summary>
    public (TimeSpan Duration, byte[] Change) Read() => Next(skips: false);

    /// <summary>Passes the frames that are left. A pipe has to deliver them anyway, so there they are checked.</summary>
    public void Pass(bool verify)
    {
        while (_next < header.Timeline?.Frames)
            Next(skips: reader.CanSeek && !verify);
    }

    private static int PlaceOf(FileHeader header, int index) =>
        header.Grid.Count + header.Attachments.Sum(label => label.Blocks) + index;

    private (TimeSpan Duration, byte[] Change) Next(bool skips)
    {
        long start = reader.Position;
        (TimeSpan duration, int length) = (Timeline.ReadDuration(reader), reader.Number());
        byte[] change = skips ? [] : reader.Bytes(length);
        if (skips)
            reader.SkipUnchecked(length);
        else if (!reader.ChecksumMatches(PlaceOf(header, _next)))
            throw new OmkException($"the file is damaged: frame {_next} fails its checksum");
        (_next, Duration, Bytes) = (_next + 1, Duration + duration, Bytes + reader.Position - start);
        return (duration, change);
    }
}
