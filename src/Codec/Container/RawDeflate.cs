using System.IO.Compression;

namespace OmegaK.Codec.Container;

/// <summary>DEFLATE streams with no wrapper, held whole in memory.</summary>
internal static class RawDeflate
{
    public static byte[] Compress(ReadOnlySpan<byte> bytes, CompressionLevel level) =>
        Compress(bytes, packed => new DeflateStream(packed, level));

    /// <summary>For tables of noisy numbers, in which a short match costs more than the bytes that it stands for.</summary>
    public static byte[] CompressNumbers(ReadOnlySpan<byte> bytes) => Compress(bytes, packed => new DeflateStream(
        packed, new ZLibCompressionOptions { CompressionLevel = 8, CompressionStrategy = ZLibCompressionStrategy.Filtered }));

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

    private static byte[] Compress(ReadOnlySpan<byte> bytes, Func<Stream, DeflateStream> open)
    {
        using var packed = new MemoryStream();
        using (DeflateStream deflater = open(packed))
            deflater.Write(bytes);
        return packed.ToArray();
    }
}
