namespace OmegaK.Reference;

/// <summary>Reads the fields of a file or a dictionary in turn. Numbers are lowest byte first.</summary>
internal sealed class ByteReader(byte[] bytes)
{
    private int checkedUpTo;
    private int place;

    public int Position { get; private set; }

    public bool AtEnd => Position == bytes.Length;

    public byte[] Bytes(int count)
    {
        RefuseIf(count > bytes.Length - Position, "The file ends early.");
        Position += count;
        return bytes[(Position - count)..Position];
    }

    public int U8()
    {
        RefuseIf(AtEnd, "The file ends early.");
        return bytes[Position++];
    }

    public long U16() => U8() + 256 * U8();

    public long U32() => U16() + 65536 * U16();

    public ulong U64() => (ulong)U32() + ((ulong)U32() << 32);

    public long I8() => unchecked((sbyte)U8());

    public long I16() => unchecked((short)U16());

    public long I32() => Wrap(U32());

    public int Varint()
    {
        int number = 0;
        for (int i = 0; ; i++)
        {
            int next = U8();
            number += (next % 128) << (7 * i);
            if (next < 128)
                return number;
            RefuseIf(i == 3, "A varint has more than 4 bytes.");
        }
    }

    /// <summary>Every kind of file numbers its checksums from 0, in the order in which they lie.</summary>
    public void Checksum()
    {
        long expected = Crc32.Of(bytes.AsSpan(checkedUpTo..Position)) ^ place++;
        RefuseIf(U32() != expected, "A checksum is wrong.");
        checkedUpTo = Position;
    }
}
