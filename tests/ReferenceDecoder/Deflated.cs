using System.IO.Compression;

namespace OmegaK.Reference;

/// <summary>A raw DEFLATE stream whose length of content is known.</summary>
internal static class Deflated
{
    /// <param name="what">Names the stream in a refusal.</param>
    public static byte[] Content(byte[] stored, long length, string what)
    {
        using var inflater = new DeflateStream(new MemoryStream(stored), CompressionMode.Decompress);
        byte[] content = new byte[length];
        try
        {
            inflater.ReadExactly(content);
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException)
        {
            throw new RefusalException($"{what} is malformed, or too short.");
        }
        return content;
    }
}
