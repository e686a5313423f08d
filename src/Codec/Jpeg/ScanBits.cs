using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Jpeg;

/// <summary>The entropy-coded bits of one scan, which lie in <paramref name="data"/> from one place up to another.</summary>
internal sealed class ScanBits(byte[] data, int start, int end, ByteSource source)
{
    private const byte Fill = (byte)JpegMarker.Fill;

    private readonly int _start = start;
    private ulong _bits;
    private int _count;

    /// <summary>The zeros fed in once the data ran out. They may be looked at, but to use one is to make pixels up.</summary>
    private int _padding;

    /// <summary>The next byte to be fetched.</summary>
    public int Position { get; private set; } = start;

    public bool IsWithinByte => _count % 8 != 0;

    /// <summary>Whether any of four bytes is 0xFF.</summary>
    public static bool HasFill(uint word) => ((~word - 0x01010101) & word & 0x80808080) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read(int count)
    {
        if (_count < count)
            Refill();
        _count -= count;
        return (int)(_bits >> _count) & ((1 << count) - 1);
    }

    /// <summary>A number of this many bits, whose lower half of codes stand for the negative values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReadSigned(int count)
    {
        int code = Read(count);
        return code + (((2 * code >> count) - 1) & (1 - (1 << count)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReadSymbol(HuffmanTable table)
    {
        if (_count < HuffmanTable.MaxLength)
            Refill();
        (byte symbol, byte length) = table.Find((ushort)(_bits >> (_count - HuffmanTable.MaxLength)));
        _count -= length;
        return length > 0 ? symbol : throw Invalid();
    }

    public Exception Invalid() => _count < _padding ? source.CutShort() : source.Undecodable();

    public void CheckNotExhausted()
    {
        if (_count < _padding)
            throw source.CutShort();
    }

    /// <summary>Steps back over the bytes that were fetched ahead.</summary>
    public void ReturnUnusedBytes()
    {
        CheckNotExhausted();
        for (; _count > _padding; _count -= 8)
        {
            // In the data, 0xFF comes only before the zero that marks it as such.
            for (Position--; Position > _start && data[Position - 1] == Fill;)
                Position--;
        }

        (_count, _padding) = (0, 0);
    }

    /// <summary>Steps over the next restart marker, and returns the bytes before it.</summary>
    public ReadOnlySpan<byte> PassRestart(int number)
    {
        int stray = Position;
        while (NextByte() >= 0)
            continue;
        Position = AfterFill();
        if (Position == end)
            throw source.CutShort();
        if (data[Position++] != (int)JpegMarker.FirstRestart + number)
            throw source.Damaged("a part of its compressed data is missing");
        return data.AsSpan(stray, Position - 2 - stray);
    }

    private void Refill()
    {
        if (Position <= end - sizeof(uint) && BinaryPrimitives.ReadUInt32BigEndian(data.AsSpan(Position)) is var word
            && !HasFill(word))
        {
            (_bits, _count, Position) = (_bits << 32 | word, _count + 32, Position + sizeof(uint));
            return;
        }

        for (; _count <= 32; _count += 8)
        {
            int next = _padding > 0 ? -1 : NextByte();
            if (next < 0)
                (next, _padding) = (0, _padding + 8);
            _bits = _bits << 8 | (uint)next;
        }
    }

    /// <summary>The next byte of data, or -1 at a marker or the end.</summary>
    private int NextByte()
    {
        if (Position < end && data[Position] != Fill)
            return data[Position++];
        int after = AfterFill();
        if (after == end || data[after] != (byte)JpegMarker.Stuffing)
            return -1;
        Position = after + 1;
        return Fill;
    }

    private int AfterFill() => data.AsSpan(Position..end).IndexOfAnyExcept(Fill) is >= 0 and int count ? Position + count : end;
}
