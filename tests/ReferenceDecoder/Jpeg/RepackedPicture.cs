namespace OmegaK.Reference;

/// <summary>format-jpeg.md, "A picture" and "Rebuilding the JPEG".</summary>
internal sealed class RepackedPicture
{
    private readonly byte[] bytes;
    private readonly Segments segments;
    private readonly (byte[] Coefficients, byte[] Quirks)[] bands;
    private bool decoded;

    /// <summary>Reads a picture of at most this length, which lies within as many others as its depth.</summary>
    public RepackedPicture(ByteReader reader, ByteModel model, long length, int depth)
    {
        RefuseIf(depth > 2, "Pictures lie too deep within one another.");
        var parts = new PartList(reader, model, depth);
        RefuseIf(parts.Length >= 1 << 26, "A picture's segments are too long.");
        bytes = parts.Content();
        segments = new Segments(bytes, length);
        int count = reader.Varint();
        reader.Checksum();
        RefuseIf(count < 1 || count > segments.Frame.Rows, "A picture has no bands, or more than rows.");
        RefuseIf(DivideUp(segments.Frame.Rows, count) * segments.Frame.BlocksInRow > 1 << 18, "A band has too many blocks.");
        bands = Table(count, _ => ReadBand(reader));
    }

    /// <summary>The frame, with its coefficients.</summary>
    public JpegFrame Frame
    {
        get
        {
            for (int b = 0; !decoded && b < bands.Length; b++)
                CoefficientChunk.Decode(bands[b].Coefficients, segments.Frame, FirstRow(b), FirstRow(b + 1));
            decoded = true;
            return segments.Frame;
        }
    }

    public byte[] Rebuild()
    {
        List<ScanWriter> writers = segments.Scans.ConvertAll(scan => new ScanWriter(Frame, scan));
        for (int b = 0; b < bands.Length; b++)
        {
            var quirks = new Quirks(bands[b].Quirks);
            foreach (ScanWriter writer in writers)
                writer.WriteRows(FirstRow(b), FirstRow(b + 1), quirks);
        }

        var jpeg = new List<byte>(bytes);
        for (int i = writers.Count - 1; i >= 0; i--)
            jpeg.InsertRange(segments.Scans[i].DataAt, writers[i].Data);
        return [.. jpeg];
    }

    private static (byte[], byte[]) ReadBand(ByteReader reader)
    {
        (int coefficients, int quirks) = (reader.Varint(), reader.Varint());
        RefuseIf(coefficients + quirks > 64 * MiB, "A band's chunks are too long.");
        (byte[], byte[]) chunks = (reader.Bytes(coefficients), reader.Bytes(quirks));
        reader.Checksum();
        return chunks;
    }

    private int FirstRow(int band) => band * segments.Frame.Rows / bands.Length;
}
