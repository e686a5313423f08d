namespace OmegaK.Codec.Container;

/// <summary>The syntax of attachments: their labels in the header, and their blocks after the tiles.</summary>
internal static class AttachmentTable
{
    private const int Orientations = 8;

    /// <summary>The bytes that an attachment takes after the tiles, checksums included.</summary>
    public static long SizeOf(AttachmentLabel label) => label.Length + (long)sizeof(uint) * label.Blocks;

    public static void Check(IReadOnlyList<AttachmentLabel> labels, string remedy = "")
    {
        if (labels.Sum(label => (long)label.Length) > Limits.MaxAttachmentBytes)
            throw new OmkException($"the attachments are over the limit of {Limits.MaxAttachmentBytes >> 20} MiB{remedy}");
    }

    public static void WriteLabels(CheckedWriter writer, IReadOnlyList<AttachmentLabel> labels)
    {
        writer.Byte(labels.Count);
        foreach (AttachmentLabel label in labels)
        {
            writer.Bytes([(byte)label.Kind, (byte)label.MpfEntry, (byte)label.Turn]);
            writer.Number(label.Length / AttachmentLabel.BlockBytes);
            writer.Number(label.Length % AttachmentLabel.BlockBytes);
        }
    }

    public static AttachmentLabel[] ReadLabels(CheckedReader reader)
    {
        var labels = new AttachmentLabel[reader.Byte()];
        foreach (ref AttachmentLabel label in labels.AsSpan())
        {
            (var kind, int entry, int turn) = ((AttachmentKind)reader.Byte(), reader.Byte(), reader.Byte());
            long length = (long)reader.Number() * AttachmentLabel.BlockBytes + reader.Number();
            label = kind <= AttachmentKind.Padding && turn is >= 1 and <= Orientations && length > 0
                ? new(kind, (int)Math.Min(length, int.MaxValue), entry, turn)
                : throw new OmkException("the file is damaged: an attachment's label is not valid");
        }

        Check(labels);
        return labels.Length > 0 ? labels : throw new OmkException("the file is damaged: its list of attachments is empty");
    }

    /// <summary>Writes what follows the last tile, and returns how many bytes that was.</summary>
    public static long WriteBlocks(
        Stream stream, IReadOnlyList<Attachment> attachments, FileHeader header, CancellationToken cancellation)
    {
        var writer = new CheckedWriter(stream);
        int place = header.Grid.Count;
        foreach (Attachment attachment in attachments)
        {
            for (int block = 0; block < attachment.Label.Blocks; block++)
            {
                cancellation.ThrowIfCancellationRequested();
                writer.Bytes(attachment.ReadBlock(block).Span);
                writer.Checksum(++place);
            }
        }

        return writer.Position;
    }
}
