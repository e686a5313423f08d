using System.IO.Compression;

namespace OmegaK.Codec.Container;

/// <summary>DEFLATE streams with no wrapper, held whole in memory.</summary>
internal static class RawDeflate
{
    public static byte[] Compress(ReadOnlySpan<byte> bytes, CompressionLevel level)
    {
        using var packed = new MemoryStream();
        using (var deflater = new DeflateStream(packed, level, leaveOpen: true))
            deflater.Write(bytes);
        return packed.ToArray();
    }

    /// <summary>The first <paramref name="length"/> bytes of a stream's content.</summary>
    /// <exception cref="InvalidDataException">The stream is damaged.</exception>
    /// <exception cref="EndOfStreamException">It has fewer.</exception>
    public static byte[] Expand(byte[] packed, int length)
    {
        using var inflater = new DeflateStream(new MemoryStream(packed), CompressionMode.Decompress);
        byte[] bytes = new byte[length];
        inflater.ReadExactly(bytes);
        return bytes;
    }
}
