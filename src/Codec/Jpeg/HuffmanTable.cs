using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Jpeg;

/// <summary>A canonical Huffman code of up to 16 bits.</summary>
internal sealed class HuffmanTable
{
    public const int MaxLength = 16;

    /// <summary>Four tables for DC coefficients, then four for AC.</summary>
    public const int Slots = 8;

    /// <summary>Nearly every code in a photo is this short, and takes one look-up.</summary>
    private const int QuickBits = 9;

    /// <summary>The tables of ITU-T T.81 annex K as a DHT segment. Frames of motion JPEG leave them out.</summary>
    private const string StandardSegment =
        "0000010501010101010100000000000000000102030405060708090A0B100002010303020403050504040000017D010203000411"
        + "05122131410613516107227114328191A1082342B1C11552D1F02433627282090A161718191A25262728292A3435363738393A43"
        + "4445464748494A535455565758595A636465666768696A737475767778797A838485868788898A92939495969798999AA2A3A4A5"
        + "A6A7A8A9AAB2B3B4B5B6B7B8B9BAC2C3C4C5C6C7C8C9CAD2D3D4D5D6D7D8D9DAE1E2E3E4E5E6E7E8E9EAF1F2F3F4F5F6F7F8F9FA"
        + "0100030101010101010101010000000000000102030405060708090A0B1100020102040403040705040400010277000102031104"
        + "052131061241510761711322328108144291A1B1C109233352F0156272D10A162434E125F11718191A262728292A35363738393A"
        + "434445464748494A535455565758595A636465666768696A737475767778797A82838485868788898A92939495969798999AA2A3"
        + "A4A5A6A7A8A9AAB2B3B4B5B6B7B8B9BAC2C3C4C5C6C7C8C9CAD2D3D4D5D6D7D8D9DAE2E3E4E5E6E7E8E9EAF2F3F4F5F6F7F8F9FA";

    private readonly byte[] _symbols;
    private readonly (byte Symbol, byte Length)[] _quick = new (byte, byte)[1 << QuickBits];
    private readonly (ushort Code, byte Length)[] _codes = new (ushort, byte)[256];

    /// <summary>For each length: the first code that is too large, and what turns a code into its symbol's index.</summary>
    private readonly (int Limit, int ToIndex)[] _lengths = new (int, int)[MaxLength + 1];

    private HuffmanTable(ReadOnlySpan<byte> counts, ReadOnlySpan<byte> symbols, ByteSource source)
    {
        _symbols = symbols.ToArray();
        for (int length = 1, code = 0, index = 0; length <= MaxLength; length++, code <<= 1)
        {
            int limit = code + counts[length - 1];
            if (limit > 1 << length)
                throw source.Damaged("a Huffman table is not valid");
            _lengths[length] = (limit, index - code);
            for (int spare = QuickBits - length; code < limit; code++, index++)
            {
                if (_codes[symbols[index]].Length == 0)
                    _codes[symbols[index]] = ((ushort)code, (byte)length);
                if (spare >= 0)
                    _quick.AsSpan(code << spare, 1 << spare).Fill((symbols[index], (byte)length));
            }
        }
    }

    /// <summary>The body of the DHT segment that defines the standard tables.</summary>
    public static byte[] StandardBody => Convert.FromHexString(StandardSegment);

    public static HuffmanTable?[] Standard(ByteSource source)
    {
        var tables = new HuffmanTable?[Slots];
        Define(StandardBody, tables, source);
        return tables;
    }

    /// <summary>Puts the tables of a DHT segment in their slots.</summary>
    public static void Define(ReadOnlySpan<byte> segment, HuffmanTable?[] tables, ByteSource source)
    {
        while (segment.Length > MaxLength)
        {
            ReadOnlySpan<byte> counts = segment.Slice(1, MaxLength);
            int end = 1 + MaxLength + counts.ToArray().Sum(count => count);
            if ((segment[0] & ~0x13) != 0 || end > segment.Length)
                throw source.Damaged("a Huffman table is not valid");
            tables[(segment[0] >> 2) + (segment[0] & 3)] = new HuffmanTable(counts, segment[(1 + MaxLength)..end], source);
            segment = segment[end..];
        }
    }

    /// <summary>The symbol whose code starts these 16 bits. Its length is 0 if there is none.</summary>
    public (byte Symbol, byte Length) Find(int bits)
    {
        (byte Symbol, byte Length) quick = _quick[bits >> (MaxLength - QuickBits)];
        return quick.Length > 0 ? quick : FindLong(bits);
    }

    /// <summary>A symbol's first code. Its length is 0 if there is none.</summary>
    public (ushort Code, byte Length) CodeOf(int symbol) => _codes[symbol];

    private (byte Symbol, byte Length) FindLong(int bits)
    {
        for (int length = QuickBits + 1; length <= MaxLength; length++)
        {
            int code = bits >> (MaxLength - length);
            if (code < _lengths[length].Limit)
                return (_symbols[code + _lengths[length].ToIndex], (byte)length);
        }
        return default;
    }
}
