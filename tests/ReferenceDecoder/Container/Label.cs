namespace OmegaK.Reference;

/// <summary>format-metadata.md, "Attachments": what the header says of one.</summary>
internal sealed record Label(int Kind, int Entry, int Turn, long Length)
{
    public static Label[] ReadAll(ByteReader reader)
    {
        Label[] labels = Table(reader.U8(), _ => Read(reader));
        RefuseIf(labels.Length == 0, "The list of attachments is empty.");
        RefuseIf(labels.Sum(label => label.Length) > 1 << 30, "The attachments are too long.");
        return labels;
    }

    /// <summary>Reads the attachment itself, from after the tiles.</summary>
    public byte[] ReadBlocks(ByteReader reader)
    {
        var content = new List<byte>();
        while (content.Count < Length)
        {
            content.AddRange(reader.Bytes((int)Min(Length - content.Count, MiB)));
            reader.Checksum();
        }
        return [.. content];
    }

    private static Label Read(ByteReader reader)
    {
        var label = new Label(reader.U8(), reader.U8(), reader.U8(), (long)reader.Varint() * MiB + reader.Varint());
        RefuseIf(label.Kind > 5 || label.Turn is < 1 or > 8 || label.Length == 0, "An attachment's label is wrong.");
        return label;
    }
}
