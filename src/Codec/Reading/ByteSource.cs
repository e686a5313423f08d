using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Reading;

/// <summary>A file's bytes, in any order. Every read past the end is a refusal, so parsers need no checks of their own.</summary>
internal sealed class ByteSource
{
    private const int BufferBytes = 4096;

    private readonly Stream _stream;
    private readonly string _format;
    private readonly byte[] _buffer = new byte[BufferBytes];
    private long _bufferStart;
    private int _buffered;
    private long _position;

    /// <summary>Reads bytes in memory; <paramref name="format"/> names them in refusals.</summary>
    public ByteSource(byte[] bytes, string format) : this(new MemoryStream(bytes), format)
    {
    }

    /// <summary>Reads a whole stream that can seek, and leaves it open.</summary>
    public ByteSource(Stream stream, string format) => (_stream, _format, Length) = (stream, format, stream.Length);

    public long Length { get; }

    /// <summary>Pays for whatever the file makes its reader hold.</summary>
    public MemoryBudget Memory { get; init; } = MemoryBudget.Unlimited;

    public long Remaining => Length - _position;

    /// <summary>The byte order of the numbers that are read next.</summary>
    public bool BigEndian { get; set; }

    public long Position
    {
        get => _position;
        set => _position = value >= 0 && value <= Length ? value : throw CutShort();
    }

    /// <summary>Bytes from inside this file, whose faults are reported as this file's.</summary>
    public ByteSource Part(byte[] bytes) => new(bytes, _format) { BigEndian = BigEndian, Memory = Memory };

    public OmkException CutShort() => new($"the {_format} file is cut short");

    public OmkException Damaged(string cause) => new($"the {_format} file is damaged: {cause}");

    public OmkException Undecodable() => Damaged("its compressed data is not valid");

    public OmkException Unsupported(string feature) => new($"{_format} with {feature} is not read; convert it to PNG first");

    /// <summary>Refuses the file unless this many more bytes are there.</summary>
    public void Require(long count)
    {
        if (count < 0 || count > Remaining)
            throw CutShort();
    }

    public void Skip(long count)
    {
        Require(count);
        _position += count;
    }

    /// <summary>Moves to just after the next byte of this value; false, and at the end, if there is none.</summary>
    public bool SkipPast(byte value)
    {
        while (Remaining > 0)
        {
            if (ReadByte() == value)
                return true;
            Span<byte> rest = _buffer.AsSpan()[(int)(_position - _bufferStart).._buffered];
            _position += rest.IndexOf(value) is >= 0 and int at ? at : rest.Length;
        }
        return false;
    }

    public byte ReadByte()
    {
        if ((ulong)(_position - _bufferStart) >= (ulong)_buffered)
            Fill();
        return _buffer[_position++ - _bufferStart];
    }

    public int ReadUInt16() => (int)ReadNumber(2);

    public long ReadUInt32() => ReadNumber(4);

    public long ReadNumber(int bytes)
    {
        long value = 0;
        for (int i = 0; i < bytes; i++)
            value |= (long)ReadByte() << (8 * (BigEndian ? bytes - 1 - i : i));
        return value;
    }

    /// <summary>Reads a four-letter name.</summary>
    public string ReadName() => new([(char)ReadByte(), (char)ReadByte(), (char)ReadByte(), (char)ReadByte()]);

    /// <summary>Refuses bytes that would not fit in memory. Whoever keeps many takes them from <see cref="Memory"/>.</summary>
    public byte[] ReadBytes(long count)
    {
        Require(count);
        if (count > Array.MaxLength)
            throw Unsupported("a part of over 2 GB");
        Memory.Check(count, "a part of the file");
        byte[] bytes = new byte[count];
        Read(bytes);
        return bytes;
    }

    public void Read(Span<byte> bytes)
    {
        Require(bytes.Length);
        if (bytes.Length >= BufferBytes)
        {
            ReadDirectly(bytes);
        }
        else
        {
            if (_position < _bufferStart || _position + bytes.Length > _bufferStart + _buffered)
                Fill(bytes.Length);
            _buffer.AsSpan((int)(_position - _bufferStart), bytes.Length).CopyTo(bytes);
        }
        _position += bytes.Length;
    }

    private void Fill(int atLeast = 1)
    {
        Require(atLeast);
        (_bufferStart, _buffered) = (_position, (int)Math.Min(BufferBytes, Remaining));
        ReadDirectly(_buffer.AsSpan(0, _buffered));
    }

    private void ReadDirectly(Span<byte> bytes)
    {
        _stream.Position = _position;
        if (_stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            throw CutShort();
    }
}
