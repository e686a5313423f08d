namespace OmegaK.Reference;

/// <summary>format-animation.md, "A later frame", with its change still coded.</summary>
internal sealed record LaterFrame(TimeSpan Duration, byte[] Change)
{
    public static LaterFrame Read(ByteReader reader)
    {
        var frame = new LaterFrame(Timeline.ReadDuration(reader), reader.Bytes(reader.Varint()));
        reader.Checksum();
        return frame;
    }
}
