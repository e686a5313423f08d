using System.Buffers.Binary;
using System.IO.Hashing;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Container;

/// <summary>Reads what <see cref="CheckedWriter"/> wrote, from a stream that need not seek.</summary>
internal sealed class CheckedReader(Stream stream, MemoryBudget? memory = null) : IFieldReader
{
    // The most that is allocated for bytes that a pipe has not delivered yet.
    private const int FirstGulp = 1 << 16;

    private readonly Crc32 _checksum = new();
    private long? _length = stream.CanSeek ? stream.Length - stream.Position : null;

    public long Position { get; private set; }

    public MemoryBudget Memory { get; } = memory ?? MemoryBudget.Unlimited;

    /// <summary>Whether parts may be stepped over unread.</summary>
    public bool CanSeek => _length is not null && !ChecksAll;

    /// <summary>Whether to treat the stream as a pipe, in which every part is read and checked.</summary>
    public bool ChecksAll { get; set; }

    /// <summary>Whether the header passes whatever its checksum, for a caller who has another way to check it.</summary>
    public bool TrustsHeader { get; init; }

    public static OmkException Truncated() => new("the file is truncated");

    /// <summary>Reads until the buffer is full or the file ends, and returns how many bytes that was.</summary>
    public int ReadSome(Span<byte> buffer)
    {
        int count = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        _checksum.Append(buffer[..count]);
        Position += count;
        return count;
    }

    public byte Byte()
    {
        byte value = 0;
        Fill(new Span<byte>(ref value));
        return value;
    }

    public int Number()
    {
        for (int place = 0, value = 0; place < IFieldReader.MaxNumberBytes; place++)
        {
            byte next = Byte();
            value |= (next & 0x7F) << (7 * place);
            if (next < 0x80)
                return value;
        }

        throw new OmkException("the file is damaged: a number is too long");
    }

    /// <summary>Takes memory only in proportion to the bytes that are really there. Whoever keeps them pays for them.</summary>
    public byte[] Bytes(int count)
    {
        if (Position + count > _length)
            throw Truncated();
        Memory.Check(count, "a part of the file");
        byte[] bytes = new byte[CanSeek ? count : Math.Min(count, FirstGulp)];
        Fill(bytes);
        while (bytes.Length < count)
        {
            int filled = bytes.Length;
            Array.Resize(ref bytes, (int)Math.Min(count, 4L * filled));
            Fill(bytes.AsSpan(filled));
        }

        return bytes;
    }

    /// <summary>Whether the checksum that follows is that of the bytes since the last one.</summary>
    public bool ChecksumMatches(int place)
    {
        uint expected = _checksum.GetCurrentHashAsUInt32() ^ (uint)place;
        Span<byte> stored = stackalloc byte[sizeof(uint)];
        Fill(stored);
        _checksum.Reset();
        return BinaryPrimitives.ReadUInt32LittleEndian(stored) == expected || (place == 0 && TrustsHeader);
    }

    /// <summary>Seeks past some bytes and the checksum after them.</summary>
    public void SkipUnchecked(int count)
    {
        Position += count + sizeof(uint);
        if (Position > _length)
            throw Truncated();
        stream.Seek(count + sizeof(uint), SeekOrigin.Current);
        _checksum.Reset();
    }

    /// <summary>Goes to the start of a part, in a stream that holds this file alone, and that may have grown.</summary>
    public void MoveTo(long position)
    {
        (stream.Position, Position, _length) = (position, position, stream.Length);
        _checksum.Reset();
    }

    private void Fill(Span<byte> buffer)
    {
        if (ReadSome(buffer) < buffer.Length)
            throw Truncated();
    }
}
