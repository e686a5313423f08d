using System.IO.Compression;
using System.IO.Hashing;

namespace OmegaK.Conformance.Tests;

/// <summary>Makes the file of a dictionary of version 2 from its body.</summary>
internal static class StoredDictionary
{
    /// <summary>The parts of a set of restoration, in their order. Two sets end the body.</summary>
    public const int FilterBytes = 175 * 40, RampBytes = 12 * 2 * 16, PullBytes = 2 * 2 * 8;

    public const int SetBytes = FilterBytes + RampBytes + PullBytes;

    public static byte[] IdOf(byte[] body) => Crc32.Hash(body);

    public static byte[] Plain(byte[] body) => [.. Header(body, length: 0), .. body];

    public static byte[] Packed(byte[] body, CompressionLevel level)
    {
        using var file = new MemoryStream();
        file.Write(Header(body, body.Length));
        using (var packer = new DeflateStream(file, level))
            packer.Write(body);
        return file.ToArray();
    }

    private static byte[] Header(byte[] body, int length) =>
        [.. "omkD"u8, .. Parts.Word(2), .. IdOf(body), .. Parts.Word(length), .. Parts.Word(0)];
}
