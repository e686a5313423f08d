namespace OmegaK.Reference;

/// <summary>format-jpeg.md, "The file": all that follows the header.</summary>
internal sealed class RepackedJpeg
{
    private readonly Header header;
    private readonly bool lumaChroma;
    private readonly int orientation;
    private readonly long length;
    private readonly ulong hash;
    private readonly byte[]? stored;
    private readonly RepackedPicture? picture;
    private readonly PartList[] tail = [];

    public RepackedJpeg(ByteReader reader, Header header)
    {
        this.header = header;
        int flags = reader.U8();
        RefuseIf(flags >= 64, "A repacked JPEG has an unknown flag.");
        lumaChroma = (flags & 4) != 0;
        orientation = (flags >> 3) + 1;
        length = reader.U32();
        RefuseIf(length is 0 or >= 1L << 31, "The JPEG's length is out of range.");
        hash = reader.U64();
        int endingSize = reader.Varint();
        RefuseIf(endingSize > 256, "The ending of the JPEG's name is too long.");
        reader.Bytes(Max(endingSize - 1, 0));
        reader.Checksum();

        if ((flags & 1) != 0)
        {
            RefuseIf(header.Has(Features.Attachments), "A JPEG that is stored as bytes has attachments.");
            stored = reader.Bytes((int)length);
            reader.Checksum();
            return;
        }
        var bytes = new ByteModel();
        picture = new RepackedPicture(reader, bytes, length, depth: 0);
        tail = Table(Max(header.Labels.Length, 1), _ => new PartList(reader, bytes, depth: 0));
        foreach ((Label label, PartList list) in header.Labels.Zip(tail))
            RefuseIf(list.Length != label.Length, "An attachment's length is not its label's.");
    }

    /// <summary>The JPEG before it is checked against the recorded length and hash.</summary>
    public byte[] Unchecked() => stored ?? [.. picture!.Rebuild(), .. tail.SelectMany(list => list.Content())];

    public byte[] Rebuild()
    {
        byte[] jpeg = Unchecked();
        RefuseIf(jpeg.Length != length || System.IO.Hashing.XxHash64.HashToUInt64(jpeg) != hash, "The JPEG is not the recorded one.");
        return jpeg;
    }

    public Raster Pixels()
    {
        JpegFrame frame = stored is null ? picture!.Frame : ScanReader.Decode(stored);
        Raster upright = Orientation.Turn(JpegPixels.Of(frame, lumaChroma), orientation);
        RefuseIf((upright.Width, upright.Height, upright.Channels) != (header.Width, header.Height, header.Channels),
            "The header does not describe the JPEG.");
        return upright;
    }
}
