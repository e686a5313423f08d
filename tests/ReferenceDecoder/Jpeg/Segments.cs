namespace OmegaK.Reference;

/// <summary>format-jpeg.md, "Segments". The scans' data may be there or not, since the search for markers passes it.</summary>
internal sealed class Segments
{
    private readonly HuffmanTable?[,] huffman = new HuffmanTable?[2, 4];
    private readonly long[]?[] quantisation = new long[]?[4];
    private JpegFrame? frame;
    private int interval;

    public Segments(byte[] bytes, long jpegLength)
    {
        ReadHuffmanTables(HuffmanTable.AnnexK);
        bool ended = false;
        for (int at = NextMarker(bytes, 0); at < bytes.Length && !ended; at = NextMarker(bytes, at))
        {
            int marker = bytes[at + 1];
            at += 2;
            ended = marker == 0xD9;
            if (marker is 0xD9 or 0xD8 or 0x01)
                continue;
            int length = at + 2 <= bytes.Length ? 256 * bytes[at] + bytes[at + 1] : 0;
            RefuseIf(length < 2 || at + length > bytes.Length, "A segment is cut short.");
            ReadSegment(marker, bytes[(at + 2)..(at + length)], at + length);
            at += length;
        }

        foreach (Component component in Frame.Components)
        {
            List<Scan> own = Scans.FindAll(scan => scan.Members.Any(member => member.Component == component));
            bool IsWhole(int k) => own.Exists(scan => scan.Shift == 0 && scan.First <= k && k <= scan.Last);
            RefuseIf(own is not [{ Opens: true }, ..] || own.Count(scan => scan.Opens) > 1, "A component's first scan is wrong.");
            RefuseIf(!ended && !Enumerable.Range(0, 64).All(IsWhole), "The segments end before the picture is whole.");
            RefuseIf((long)Frame.WidthOf(component) * Frame.HeightOf(component) / 64 > 8 * jpegLength, "The JPEG is too short.");
        }
    }

    public JpegFrame Frame => frame ?? throw new RefusalException("There is no frame.");

    public List<Scan> Scans { get; } = [];

    private static int NextMarker(byte[] bytes, int at)
    {
        while (at + 1 < bytes.Length && (bytes[at] != 0xFF || bytes[at + 1] is 0 or 0xFF or (>= 0xD0 and <= 0xD7)))
            at++;
        return at + 1 < bytes.Length ? at : bytes.Length;
    }

    private void ReadSegment(int marker, byte[] body, int end)
    {
        var reader = new ByteReader(body);
        switch (marker)
        {
            case 0xC0 or 0xC1 or 0xC2:
                RefuseIf(frame is not null, "There is a second frame.");
                frame = new JpegFrame(reader, progressive: marker == 0xC2);
                break;
            case 0xC3 or (>= 0xC5 and <= 0xC7) or (>= 0xC9 and <= 0xCF) or 0xF7:
                throw new RefusalException("The JPEG is of a kind that is not read.");
            case 0xC4:
                ReadHuffmanTables(body);
                break;
            case 0xDB:
                ReadQuantisationTables(reader);
                break;
            case 0xDD:
                interval = 256 * reader.U8() + reader.U8();
                break;
            case 0xDA:
                RefuseIf(Scans.Count == 256, "There are too many scans.");
                Scans.Add(ReadScan(reader, end));
                break;
        }
    }

    private void ReadHuffmanTables(byte[] body)
    {
        var reader = new ByteReader(body);
        while (body.Length - reader.Position >= 17)
        {
            (int kind, int number) = DivRem(reader.U8(), 16);
            RefuseIf(kind > 1 || number > 3, "A Huffman table's class or number is out of range.");
            huffman[kind, number] = new HuffmanTable(reader);
        }
    }

    private void ReadQuantisationTables(ByteReader reader)
    {
        while (!reader.AtEnd)
        {
            (int precision, int number) = DivRem(reader.U8(), 16);
            RefuseIf(precision > 1 || number > 3, "A quantisation table's precision or number is out of range.");
            quantisation[number] = Table(64, _ => precision == 0 ? reader.U8() : 256L * reader.U8() + reader.U8());
        }
    }

    private Scan ReadScan(ByteReader reader, int dataAt)
    {
        List<Component> unnamed = [.. Frame.Components];
        ScanMember[] members = Table(reader.U8(), _ =>
        {
            int id = reader.U8();
            (int dc, int ac) = DivRem(reader.U8(), 16);
            Component component = unnamed.Find(other => other.Id == id) ?? throw new RefusalException("A component is unknown.");
            unnamed.Remove(component);
            component.Steps ??= quantisation[component.TableNumber] ?? throw new RefusalException("A table of steps is missing.");
            return new ScanMember(component, dc < 4 ? huffman[0, dc] : null, ac < 4 ? huffman[1, ac] : null);
        });
        (int first, int last, int high, int shift) = (0, 63, 0, 0);
        if (Frame.Progressive)
        {
            (first, last) = (reader.U8(), reader.U8());
            (high, shift) = DivRem(reader.U8(), 16);
            RefuseIf(first == 0 ? last > 0 : members.Length > 1, "A progressive scan codes too much at once.");
            RefuseIf(first > last || last > 63 || shift > 13, "A progressive scan's range is wrong.");
        }

        var scan = new Scan(members, first, last, shift, Refines: high != 0, interval, dataAt);
        RefuseIf(members.Length == 0, "A scan names no component.");
        RefuseIf(members.Any(member => (scan.Opens && member.Dc is null) || (last > 0 && member.Ac is null)),
            "A Huffman table is missing.");
        return scan;
    }
}
