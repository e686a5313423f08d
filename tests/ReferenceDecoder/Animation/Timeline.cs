namespace OmegaK.Reference;

/// <summary>format-animation.md, "The timeline".</summary>
internal sealed class Timeline
{
    public Timeline(ByteReader reader)
    {
        (Frames, int lossy) = DivRem(reader.Varint(), 2);
        RefuseIf(Frames is < 2 or > 100_000, "An animation has too few frames, or too many.");
        Plays = reader.U32();
        RefuseIf(Plays >= 1L << 31, "An animation plays too often.");
        FirstDuration = ReadDuration(reader);
        DictionaryId = lossy == 1 ? reader.U32() : null;
    }

    public int Frames { get; }

    public long Plays { get; }

    public TimeSpan FirstDuration { get; }

    /// <summary>Null unless the animation is lossy.</summary>
    public long? DictionaryId { get; }

    public static TimeSpan ReadDuration(ByteReader reader)
    {
        (int milliseconds, int more) = DivRem(reader.Varint(), 2);
        int units = more == 1 ? reader.Varint() : 0;
        TimeSpan duration = TimeSpan.FromMilliseconds(milliseconds) + TimeSpan.FromTicks(units);
        RefuseIf(units >= 10_000 || duration > TimeSpan.FromSeconds(65_535), "A duration is out of range.");
        return duration;
    }
}
