namespace OmegaK.Reference;

/// <summary>format-jpeg.md, "A list of parts".</summary>
internal sealed class PartList
{
    private readonly List<Func<byte[]>> parts = [];

    /// <summary>Reads a list that belongs to a picture of this depth.</summary>
    public PartList(ByteReader reader, ByteModel model, int depth)
    {
        for (int start = reader.Varint(); start != 0; start = reader.Varint())
        {
            (int length, int kind) = DivRem(start, 4);
            RefuseIf(length == 0, "A part is empty.");
            Length += length;
            if (kind == 3)
            {
                var picture = new RepackedPicture(reader, model, length, depth + 1);
                parts.Add(() => Rebuilt(picture, length));
                continue;
            }

            byte[] stored = reader.Bytes(kind == 0 ? length : reader.Varint());
            RefuseIf(stored.Length > 64 * MiB, "A part is too long.");
            reader.Checksum();
            byte[] content = kind switch
            {
                0 => stored,
                1 => Deflated.Content(stored, length, "A deflated part"),
                _ => model.Decode(stored, length),
            };
            parts.Add(() => content);
        }
    }

    public long Length { get; }

    public byte[] Content() => [.. parts.SelectMany(part => part())];

    private static byte[] Rebuilt(RepackedPicture picture, int length)
    {
        byte[] jpeg = picture.Rebuild();
        RefuseIf(jpeg.Length != length, "A picture's length is not its part's.");
        return jpeg;
    }
}
