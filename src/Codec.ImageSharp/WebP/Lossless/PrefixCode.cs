namespace OmegaK.ImageSharp.WebP.Lossless;

/// <summary>A canonical Huffman code, which the bitstream gives as the length of each symbol's word.</summary>
internal sealed class PrefixCode
{
    private const int MaxLength = 15, MaxTableBits = 8, LengthBits = 4;

    // What a code takes beside its symbols and its table.
    private const int OverheadBytes = 192;

    // The symbols of the code in which the lengths come. Those below stand for themselves.
    private const int RepeatLast = 16, FewZeros = 17, ManyZeros = 18;

    private readonly ushort[] _counts = new ushort[MaxLength + 1], _symbols;

    // For each value of the next few bits, a symbol and its length, or zero if the word is longer.
    private readonly ushort[] _table = [];

    private PrefixCode(ReadOnlySpan<byte> lengths, WebPBits bits)
    {
        foreach (byte length in lengths)
            _counts[length]++;
        Span<int> places = stackalloc int[MaxLength + 2];
        int unused = 1, longest = 0;
        for (int length = 1; length <= MaxLength; length++)
        {
            (places[length + 1], unused) = (places[length] + _counts[length], 2 * unused - _counts[length]);
            longest = _counts[length] > 0 ? length : longest;
        }

        // A lone symbol takes no bits. Any other code must use every word.
        _symbols = new ushort[places[^1]];
        if (unused != 0 && _symbols.Length != 1)
            throw bits.Source.Undecodable();
        for (int symbol = 0; symbol < lengths.Length; symbol++)
        {
            if (lengths[symbol] > 0)
                _symbols[places[lengths[symbol]]++] = (ushort)symbol;
        }
        if (_symbols.Length > 1)
            _table = Tabulate(Math.Min(longest, MaxTableBits));
    }

    private static ReadOnlySpan<byte> LengthOrder => [17, 18, 0, 1, 2, 3, 4, 5, 16, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

    public static PrefixCode Read(WebPBits bits, int alphabet)
    {
        Span<byte> lengths = stackalloc byte[Math.Max(alphabet, byte.MaxValue + 1)];
        if (bits.ReadFlag())
        {
            bool hasTwo = bits.ReadFlag();
            lengths[bits.Read(bits.ReadFlag() ? 8 : 1)] = 1;
            if (hasTwo)
                lengths[bits.Read(8)] = 1;
        }
        else
        {
            ReadLengths(bits, lengths[..alphabet]);
        }
        var code = new PrefixCode(lengths[..alphabet], bits);
        bits.Source.Memory.Take(OverheadBytes + sizeof(ushort) * (code._symbols.Length + code._table.Length), "the WebP's codes");
        return code;
    }

    public int ReadSymbol(WebPBits bits)
    {
        if (_table.Length == 0)
            return _symbols[0];
        int next = bits.Peek(), entry = _table[next & (_table.Length - 1)];
        if (entry == 0)
            entry = Walk(next, MaxLength);
        bits.Skip(entry & ((1 << LengthBits) - 1));
        return entry >> LengthBits;
    }

    private static void ReadLengths(WebPBits bits, Span<byte> lengths)
    {
        Span<byte> own = stackalloc byte[LengthOrder.Length];
        foreach (byte symbol in LengthOrder[..(4 + bits.Read(4))])
            own[symbol] = (byte)bits.Read(3);
        var code = new PrefixCode(own, bits);
        int symbols = bits.ReadFlag() ? 2 + bits.Read(2 + 2 * bits.Read(3)) : lengths.Length;
        if (symbols > lengths.Length)
            throw bits.Source.Undecodable();
        for (int last = 8; !lengths.IsEmpty && symbols > 0; symbols--)
        {
            (int length, int count) = code.ReadSymbol(bits) switch
            {
                RepeatLast => (last, 3 + bits.Read(2)),
                FewZeros => (0, 3 + bits.Read(3)),
                ManyZeros => (0, 11 + bits.Read(7)),
                int itself => (itself, 1),
            };
            if (count > lengths.Length)
                throw bits.Source.Undecodable();
            lengths[..count].Fill((byte)length);
            lengths = lengths[count..];
            last = length > 0 ? length : last;
        }
    }

    private ushort[] Tabulate(int width)
    {
        ushort[] table = new ushort[1 << width];
        for (int next = 0; next < table.Length; next++)
            table[next] = (ushort)Walk(next, width);
        return table;
    }

    /// <summary>The table's entry for the word that starts some bits. The words of each length are consecutive numbers.</summary>
    private int Walk(int next, int longest)
    {
        for (int length = 1, rank = 0, shorter = 0; length <= longest; length++, next >>= 1)
        {
            rank = 2 * rank + (next & 1);
            if (rank < _counts[length])
                return _symbols[shorter + rank] << LengthBits | length;
            (rank, shorter) = (rank - _counts[length], shorter + _counts[length]);
        }
        return 0;
    }
}
