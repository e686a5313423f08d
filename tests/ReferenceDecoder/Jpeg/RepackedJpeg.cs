using XxHash64 = System.IO.Hashing.XxHash64;

namespace OmegaK.Reference;

/// <summary>format-jpeg.md, "The file": all that follows the header.</summary>
internal sealed class RepackedJpeg
{
    private readonly bool lumaChroma;
    private readonly int orientation;
    private readonly long length;
    private readonly ulong hash;
    private readonly byte[]? stored;
    private readonly RepackedPicture? picture;
    private readonly PartList[] tail = [];

    public RepackedJpeg(ByteReader reader, Header header)
    {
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

        Segments segments;
        if ((flags & 1) != 0)
        {
            RefuseIf(header.Has(Features.Attachments), "A JPEG that is stored as bytes has attachments.");
            stored = reader.Bytes((int)length);
            reader.Checksum();
            segments = new Segments(stored, length);
        }
        else
        {
            var bytes = new ByteModel();
            picture = new RepackedPicture(reader, bytes, length, depth: 0);
            segments = picture.Segments;
            tail = Table(Max(header.Labels.Length, 1), _ => new PartList(reader, bytes, depth: 0));
            RefuseIf(header.Labels.Zip(tail).Any(pair => pair.First.Length != pair.Second.Length), "A label's length is wrong.");
        }

        JpegFrame frame = segments.Frame;
        (int, int) upright = orientation <= 4 ? (frame.Width, frame.Height) : (frame.Height, frame.Width);
        RefuseIf(upright != (header.Width, header.Height), "The header's size is not the JPEG's.");
        RefuseIf(Min(frame.Components.Length, 3) != header.Channels, "The header's channels are not the JPEG's.");
    }

    /// <summary>The JPEG before it is checked against the recorded length and hash.</summary>
    public byte[] Unchecked() => stored ?? [.. picture!.Rebuild(), .. tail.SelectMany(list => list.Content())];

    public byte[] Rebuild()
    {
        byte[] jpeg = Unchecked();
        RefuseIf(jpeg.Length != length || XxHash64.HashToUInt64(jpeg) != hash, "The JPEG is not the recorded one.");
        return jpeg;
    }

    public Raster Pixels() =>
        Orientation.Turn(JpegPixels.Of(picture?.Frame ?? ScanReader.Decode(stored!), lumaChroma), orientation);
}
