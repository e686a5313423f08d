using System.IO.Compression;
using OmegaK.Codec.Reading;

namespace OmegaK.ImageSharp.Reading;

/// <summary>The zlib streams inside PNG and TIFF.</summary>
internal static class Deflate
{
    /// <summary>Two bits can stand for 258 bytes, and nothing does better.</summary>
    public const int MaxRatio = 1032;

    /// <summary>Inflates until <paramref name="bytes"/> is full or the stream ends, and returns the count.</summary>
    public static int Read(ZLibStream inflater, Span<byte> bytes, ByteSource source) =>
        TryRead(inflater, bytes) ?? throw source.Undecodable();

    /// <summary>The same, but null for a stream that is not valid.</summary>
    public static int? TryRead(ZLibStream inflater, Span<byte> bytes)
    {
        try
        {
            return inflater.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
        // zlib's request for a preset dictionary arrives as an IOException of a type that is not public.
        catch (Exception e) when (e is InvalidDataException || e.GetType().Name == "ZLibException")
        {
            return null;
        }
    }

    public static byte[] Compress(ReadOnlySpan<byte> bytes)
    {
        using var compressed = new MemoryStream();
        using (var deflater = new ZLibStream(compressed, CompressionLevel.Optimal))
            deflater.Write(bytes);
        return compressed.ToArray();
    }
}
