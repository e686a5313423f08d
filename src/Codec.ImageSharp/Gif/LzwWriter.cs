namespace OmegaK.ImageSharp.Gif;

/// <summary>Compresses a GIF image's indices. <see cref="Reading.Lzw"/> is its inverse.</summary>
internal static class LzwWriter
{
    private const int TableSize = 1 << 12;

    public static byte[] Compress(ReadOnlySpan<byte> indices, int symbolBits)
    {
        List<byte> bytes = [];
        Dictionary<int, int> table = [];
        (int clear, int waiting, int waitingBits) = (1 << symbolBits, 0, 0);
        int Next() => clear + 2 + table.Count;

        // A code is as wide as the largest that the reader could meet, which is that of the newest entry.
        void Put(int code, int largest)
        {
            waiting |= code << waitingBits;
            for (waitingBits += int.Log2(largest) + 1; waitingBits >= 8; (waiting, waitingBits) = (waiting >> 8, waitingBits - 8))
                bytes.Add((byte)waiting);
        }

        Put(clear, clear);
        int prefix = indices[0];
        foreach (byte index in indices[1..])
        {
            if (table.TryGetValue(prefix << 8 | index, out int longer))
            {
                prefix = longer;
                continue;
            }

            Put(prefix, Next() - 1);
            table[prefix << 8 | index] = Next();
            prefix = index;
            if (Next() == TableSize)
            {
                Put(clear, TableSize - 1);
                table.Clear();
            }
        }

        Put(prefix, Next() - 1);
        Put(clear + 1, Next());
        return waitingBits == 0 ? [.. bytes] : [.. bytes, (byte)waiting];
    }
}
