using System.IO.Hashing;
using OmegaK.Codec.Reading;

namespace OmegaK.ImageSharp.Png;

/// <summary>The bodies of a run of IDAT or fdAT chunks as one stream, with each chunk's checksum checked.</summary>
internal sealed class PngDataStream(ByteSource source, string name) : Stream
{
    /// <summary>The chunks of the still picture, and those of an animation's later frames.</summary>
    public const string First = "IDAT", Later = "fdAT";

    private readonly Crc32 _crc = new();
    private long _leftInChunk;
    private bool _ended;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override int Read(Span<byte> buffer)
    {
        while (_leftInChunk == 0 && !_ended)
            StartChunk();
        if (_ended)
            return 0;
        buffer = buffer[..(int)Math.Min(buffer.Length, _leftInChunk)];
        source.Read(buffer);
        Consume(buffer);
        return buffer.Length;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private void StartChunk()
    {
        _leftInChunk = source.ReadUInt32();
        _ended = source.ReadName() != name;
        if (_ended)
            return;
        _crc.Reset();
        _crc.Append(name == First ? "IDAT"u8 : "fdAT"u8);

        // A later frame's chunk starts with its place in the file's sequence.
        Consume(name == First ? [] : source.ReadBytes(Math.Min(_leftInChunk, sizeof(uint))));
    }

    private void Consume(ReadOnlySpan<byte> bytes)
    {
        _crc.Append(bytes);
        _leftInChunk -= bytes.Length;
        if (_leftInChunk == 0 && source.ReadUInt32() != _crc.GetCurrentHashAsUInt32())
            throw source.Damaged("the checksum of its pixel data is wrong");
    }
}
