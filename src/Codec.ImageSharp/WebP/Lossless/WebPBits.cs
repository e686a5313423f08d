using System.Buffers.Binary;
using OmegaK.Codec.Reading;

namespace OmegaK.ImageSharp.WebP.Lossless;

/// <summary>The bits of a lossless bitstream, lowest first.</summary>
internal sealed class WebPBits(ByteSource source, byte[] bytes, int start)
{
    private long _position = 8L * start;

    /// <summary>The file that the bits are from, for its refusals and its budget.</summary>
    public ByteSource Source => source;

    /// <summary>At least the next 24 bits, with zeros past the end.</summary>
    public int Peek()
    {
        ReadOnlySpan<byte> rest = bytes.AsSpan((int)(_position >> 3));
        if (!BinaryPrimitives.TryReadInt32LittleEndian(rest, out int window))
        {
            for (int i = 0; i < rest.Length; i++)
                window |= rest[i] << (8 * i);
        }
        return window >> (int)(_position & 7);
    }

    public void Skip(int count)
    {
        if ((_position += count) > 8L * bytes.Length)
            throw source.Undecodable();
    }

    public int Read(int count)
    {
        int value = Peek() & ((1 << count) - 1);
        Skip(count);
        return value;
    }

    public bool ReadFlag() => Read(1) == 1;
}
