namespace OmegaK.ImageSharp.Reading;

/// <summary>LZW as GIF and TIFF have it. They differ in bit order, and in TIFF's widening of its codes one code early.</summary>
internal static class Lzw
{
    /// <summary>A code of 12 bits stands for fewer than 4,096 bytes.</summary>
    public const int MaxRatio = TableSize * 8 / MaxCodeBits;

    private const int MaxCodeBits = 12;
    private const int TableSize = 1 << MaxCodeBits;

    /// <summary>Whether the data is valid and fills <paramref name="output"/>.</summary>
    public static bool TryDecode(ReadOnlySpan<byte> data, int symbolBits, bool tiff, Span<byte> output)
    {
        // Every string in the table has been output before, so an entry is just a place in the output.
        Span<(int Start, int Length)> table = stackalloc (int, int)[TableSize];
        (int clear, int end) = (1 << symbolBits, (1 << symbolBits) + 1);
        (int next, int codeBits, int written) = (end + 1, symbolBits + 1, 0);
        for (long bit = 0; written < output.Length && bit + codeBits <= 8L * data.Length;)
        {
            int code = ReadCode(data, bit, codeBits, tiff);
            bit += codeBits;
            if (code == end || code >= next)
                break;
            if (code == clear)
            {
                (next, codeBits) = (end + 1, symbolBits + 1);
                continue;
            }

            int length = code < clear ? 1 : Math.Min(table[code].Length, output.Length - written);
            for (int i = 0; i < length; i++)
                output[written + i] = code < clear ? (byte)code : output[table[code].Start + i];

            // The next entry is this string and the byte after it, which will be there by the time that it is copied.
            if (next < TableSize)
                table[next++] = (written, length + 1);
            if (next + (tiff ? 1 : 0) > 1 << codeBits && codeBits < MaxCodeBits)
                codeBits++;
            written += length;
        }
        return written == output.Length;
    }

    private static int ReadCode(ReadOnlySpan<byte> data, long bit, int count, bool highBitFirst)
    {
        (int at, int skip) = ((int)(bit >> 3), (int)(bit & 7));
        (int first, int second, int third) =
            (data[at], data[Math.Min(at + 1, data.Length - 1)], data[Math.Min(at + 2, data.Length - 1)]);
        int code = highBitFirst
            ? (first << 16 | second << 8 | third) >> (24 - skip - count)
            : (third << 16 | second << 8 | first) >> skip;
        return code & ((1 << count) - 1);
    }
}
