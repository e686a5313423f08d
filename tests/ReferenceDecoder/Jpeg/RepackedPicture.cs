namespace OmegaK.Reference;

/// <summary>format-jpeg.md, "A picture" and "Rebuilding the JPEG".</summary>
internal sealed class RepackedPicture
{
    private readonly byte[] bytes;
    private readonly (byte[] Coefficients, byte[] Quirks)[] bands;
    private bool decoded;

    /// <summary>Reads a picture of at most this length, which lies within as many others as its depth.</summary>
    public RepackedPicture(ByteReader reader, ByteModel model, long length, int depth)
    {
        RefuseIf(depth > 2, "Pictures lie too deep within one another.");
        var parts = new PartList(reader, model, depth);
        RefuseIf(parts.Length >= 1 << 26, "A picture's segments are too long.");
        bytes = parts.Content();
        Segments = new Segments(bytes, length);
        int count = reader.Varint();
        reader.Checksum();
        RefuseIf(count < 1 || count > Segments.Frame.Rows, "A picture has no bands, or more than rows.");
        RefuseIf(DivideUp(Segments.Frame.Rows, count) * Segments.Frame.BlocksInRow > 1 << 18, "A band has too many blocks.");
        bands = Table(count, _ => ReadBand(reader));
    }

    public Segments Segments { get; }

    /// <summary>The frame, with its coefficients.</summary>
    public JpegFrame Frame
    {
        get
        {
            for (int b = 0; !decoded && b < bands.Length; b++)
                CoefficientChunk.Decode(bands[b].Coefficients, Segments.Frame, FirstRow(b), FirstRow(b + 1));
            decoded = true;
            return Segments.Frame;
        }
    }

    public byte[] Rebuild()
    {
        List<ScanWriter> writers = Segments.Scans.ConvertAll(scan => new ScanWriter(Frame, scan));
        for (int b = 0; b < bands.Length; b++)
        {
            var quirks = new Quirks(bands[b].Quirks);
            foreach (ScanWriter writer in writers)
                writer.WriteRows(FirstRow(b), FirstRow(b + 1), quirks);
        }

        var jpeg = new List<byte>(bytes);
        for (int i = writers.Count - 1; i >= 0; i--)
            jpeg.InsertRange(Segments.Scans[i].DataAt, writers[i].Data);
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

    private int FirstRow(int band) => band * Segments.Frame.Rows / bands.Length;
}
