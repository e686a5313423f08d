using System.IO.Hashing;

namespace OmegaK.Codec.Container;

/// <summary>Writes bytes and numbers, and checksums over them. <see cref="CheckedReader"/> is its inverse.</summary>
internal sealed class CheckedWriter(Stream stream)
{
    private readonly Crc32 _checksum = new();

    public long Position { get; private set; }

    public static int NumberSize(int value) => int.Log2(value) / 7 + 1;

    public void Byte(int value) => Bytes([(byte)value]);

    public void Bytes(ReadOnlySpan<byte> bytes)
    {
        stream.Write(bytes);
        _checksum.Append(bytes);
        Position += bytes.Length;
    }

    /// <summary>Seven bits a byte, lowest first; the top bit says that more follow.</summary>
    public void Number(int value)
    {
        for (; value >= 0x80; value >>= 7)
            Byte(value | 0x80);
        Byte(value);
    }

    /// <summary>A length, then that many bytes.</summary>
    public void Block(ReadOnlySpan<byte> bytes)
    {
        Number(bytes.Length);
        Bytes(bytes);
    }

    /// <summary>
    /// Writes the checksum of the bytes since the last one, mixed with their place so that parts cannot be swapped.
    /// </summary>
    public void Checksum(int place)
    {
        uint checksum = _checksum.GetCurrentHashAsUInt32() ^ (uint)place;
        Bytes([(byte)checksum, (byte)(checksum >> 8), (byte)(checksum >> 16), (byte)(checksum >> 24)]);
        _checksum.Reset();
    }
}
