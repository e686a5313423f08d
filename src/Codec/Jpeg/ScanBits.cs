using System.Runtime.CompilerServices;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Jpeg;

/// <summary>The entropy-coded bits of one scan.</summary>
internal sealed class ScanBits(byte[] data, ByteSource source)
{
    private const byte Fill = (byte)JpegMarker.Fill;

    private int _position;
    private ulong _bits;
    private int _count;

    /// <summary>The zeros fed in once the data ran out. They may be looked at, but to use one is to make pixels up.</summary>
    private int _padding;
    private int _restarts;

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

    /// <summary>Steps over the next restart marker. They are numbered, so that a lost interval shows.</summary>
    public void Restart()
    {
        CheckNotExhausted();
        while (NextByte() >= 0)
            continue;
        while (_position < data.Length && data[_position] == Fill)
            _position++;
        if (_position == data.Length)
            throw source.CutShort();
        if (data[_position++] != (int)JpegMarker.FirstRestart + _restarts++ % 8)
            throw source.Damaged("a part of its compressed data is missing");
        (_count, _padding) = (0, 0);
    }

    private void Refill()
    {
        for (; _count <= 48; _count += 8)
        {
            int next = NextByte();
            if (next < 0)
                (next, _padding) = (0, _padding + 8);
            _bits = _bits << 8 | (uint)next;
        }
    }

    /// <summary>The next byte of data, or -1 at a marker or the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextByte()
    {
        if (_position < data.Length && data[_position] != Fill)
            return data[_position++];
        while (_position + 1 < data.Length && data[_position + 1] == Fill)
            _position++;
        if (_position + 1 >= data.Length || data[_position + 1] != (byte)JpegMarker.Stuffing)
            return -1;
        _position += 2;
        return Fill;
    }
}
