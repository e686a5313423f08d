using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Metadata;

namespace OmegaK.Codec.Jpeg;

/// <summary>The bytes of a scan that is being written. <see cref="ScanBits"/> is its inverse.</summary>
/// <param name="room">More bytes than this, waiting to be taken, cannot be right.</param>
internal sealed class ScanOutput(long room)
{
    private const byte Fill = (byte)JpegMarker.Fill;

    private byte[] _bytes = new byte[256];
    private ulong _bits;
    private int _count;

    /// <summary>The bytes that wait to be taken.</summary>
    public int Length { get; private set; }

    public bool IsWithinByte => _count % 8 != 0;

    public static OmkException Unwritable() => new("the file is damaged: its coefficients do not fit its JPEG's scans");

    /// <summary>The bytes since the last call, which are valid until the next write.</summary>
    public ReadOnlySpan<byte> Take()
    {
        ReadOnlySpan<byte> taken = _bytes.AsSpan(0, Length);
        Length = 0;
        return taken;
    }

    /// <summary>Writes up to 32 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(uint bits, int count)
    {
        _bits = _bits << count | bits;
        if ((_count += count) >= 32)
            Spill();
    }

    /// <summary>Writes a symbol, then <paramref name="count"/> further bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(HuffmanTable table, int symbol, uint bits = 0, int count = 0)
    {
        (ushort code, byte length) = table.CodeOf(symbol);
        if (length == 0 || count > 15)
            throw Unwritable();
        Write((uint)code << count | bits, length + count);
    }

    /// <summary>Writes the symbol for some zeros and a value's size, and then the value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteSigned(HuffmanTable table, int zeros, int value)
    {
        int sign = value >> 31, size = 32 - BitOperations.LeadingZeroCount((uint)((value ^ sign) - sign));
        Write(table, zeros << 4 | size, (uint)(value + sign) & ((1u << size) - 1), size);
    }

    /// <summary>Writes the bits below the highest 1.</summary>
    public void WriteBehindOne(ulong bits)
    {
        int count = BitOperations.Log2(bits);
        bits ^= 1UL << count;
        if (count > 32)
            Write((uint)(bits >> 32), count - 32);
        Write((uint)bits, Math.Min(count, 32));
    }

    /// <summary>Moves every whole byte out of the bits that are held.</summary>
    public void Flush()
    {
        for (; _count >= 8; _count -= 8)
        {
            byte next = (byte)(_bits >> (_count - 8));
            WriteUnstuffed(next);
            if (next == Fill)
                WriteUnstuffed((byte)JpegMarker.Stuffing);
        }
    }

    public void WriteRestart(int number)
    {
        WriteUnstuffed(Fill);
        WriteUnstuffed((byte)((int)JpegMarker.FirstRestart + number));
    }

    public void WriteUnstuffed(byte value)
    {
        if (Length == _bytes.Length)
        {
            long size = Math.Min(2L * Length, Math.Min(room, Array.MaxLength));
            Array.Resize(ref _bytes, size > Length ? (int)size : throw Unwritable());
        }

        _bytes[Length++] = value;
    }

    private void Spill()
    {
        uint word = (uint)(_bits >> (_count - 32));
        if (ScanBits.HasFill(word) || Length > _bytes.Length - sizeof(uint))
        {
            Flush();
            return;
        }

        BinaryPrimitives.WriteUInt32BigEndian(_bytes.AsSpan(Length), word);
        (Length, _count) = (Length + sizeof(uint), _count - 32);
    }
}
