using System.Text;
using OmegaK.Codec.Reading;

namespace OmegaK.ImageSharp.WebP;

/// <summary>The RIFF container as WebP uses it.</summary>
internal static class Riff
{
    public const int FileHeaderBytes = 12;
    public const int ChunkHeaderBytes = 8;

    /// <summary>Each chunk up to <paramref name="end"/>, with the source at the start of its body.</summary>
    public static IEnumerable<(string Name, long Length)> Chunks(ByteSource source, long end)
    {
        while (end - source.Position >= ChunkHeaderBytes)
        {
            (string name, long length) = (source.ReadName(), source.ReadUInt32());
            long next = source.Position + length;
            if (next > end)
                throw source.CutShort();
            yield return (name, length);
            source.Position = Math.Min(next + length % 2, end);
        }
    }

    /// <summary>Writes a WebP file of those chunks that are not empty.</summary>
    public static void Write(Stream output, params (string Name, ReadOnlyMemory<byte> Body)[] chunks)
    {
        chunks = [.. chunks.Where(chunk => !chunk.Body.IsEmpty)];
        using var writer = new BinaryWriter(output, Encoding.ASCII, leaveOpen: true);
        writer.Write("RIFF"u8);
        writer.Write((uint)(4 + chunks.Sum(chunk => ChunkHeaderBytes + ((chunk.Body.Length + 1L) & ~1))));
        writer.Write("WEBP"u8);
        foreach ((string name, ReadOnlyMemory<byte> body) in chunks)
        {
            writer.Write(name.AsSpan());
            writer.Write(body.Length);
            writer.Write(body.Span);
            if (body.Length % 2 == 1)
                writer.Write((byte)0);
        }
    }
}
