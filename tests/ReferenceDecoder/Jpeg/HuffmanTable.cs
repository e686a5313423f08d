namespace OmegaK.Reference;

/// <summary>T.81, annex C: the codes of a Huffman table, in the order of its symbols.</summary>
internal sealed class HuffmanTable
{
    /// <summary>The body of a DHT segment with the tables of annex K.3.</summary>
    public static readonly byte[] AnnexK = Convert.FromHexString(
        "0000010501010101010100000000000000000102030405060708090A0B" +
        "100002010303020403050504040000017D01020300041105122131410613516107227114328191A1082342B1C11552D1F02433627282090A" +
        "161718191A25262728292A3435363738393A434445464748494A535455565758595A636465666768696A737475767778797A838485868788" +
        "898A92939495969798999AA2A3A4A5A6A7A8A9AAB2B3B4B5B6B7B8B9BAC2C3C4C5C6C7C8C9CAD2D3D4D5D6D7D8D9DAE1E2E3E4E5E6E7E8E9" +
        "EAF1F2F3F4F5F6F7F8F9FA" +
        "0100030101010101010101010000000000000102030405060708090A0B" +
        "1100020102040403040705040400010277000102031104052131061241510761711322328108144291A1B1C109233352F0156272D10A1624" +
        "34E125F11718191A262728292A35363738393A434445464748494A535455565758595A636465666768696A737475767778797A8283848586" +
        "8788898A92939495969798999AA2A3A4A5A6A7A8A9AAB2B3B4B5B6B7B8B9BAC2C3C4C5C6C7C8C9CAD2D3D4D5D6D7D8D9DAE2E3E4E5E6E7E8" +
        "E9EAF2F3F4F5F6F7F8F9FA");

    private readonly List<(int Symbol, int Code, int Length)> codes = [];

    /// <summary>Reads the 16 counts, and the symbols.</summary>
    public HuffmanTable(ByteReader reader)
    {
        byte[] counts = reader.Bytes(16);
        int code = 0;
        for (int length = 1; length <= 16; length++, code *= 2)
        {
            foreach (byte symbol in reader.Bytes(counts[length - 1]))
                codes.Add((symbol, code++, length));
            RefuseIf(code > 1 << length, "A Huffman table has more codes than fit.");
        }
    }

    public (int Code, int Length) CodeOf(int symbol)
    {
        int i = codes.FindIndex(entry => entry.Symbol == symbol);
        RefuseIf(i < 0, "A Huffman table has no code for a symbol.");
        return (codes[i].Code, codes[i].Length);
    }

    public int Read(ScanBits bits)
    {
        int code = 0, length = 0;
        foreach ((int Symbol, int Code, int Length) entry in codes)
        {
            for (; length < entry.Length; length++)
                code = 2 * code + bits.Read(1);
            if (code == entry.Code)
                return entry.Symbol;
        }
        throw new RefusalException("A scan has a code that is not in its Huffman table.");
    }
}
