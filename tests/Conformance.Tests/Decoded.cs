using System.Buffers.Binary;
using System.Security.Cryptography;

namespace OmegaK.Conformance.Tests;

/// <summary>What a decoder can be asked to make of a file.</summary>
internal enum Output
{
    Picture,
    Preview,
    Frames,
    Jpeg,
    Attachments,
}

/// <summary>An output, with the hash that tests/conformance/README.md describes. Only pictures have a shape.</summary>
internal sealed record Decoded(string Hash, (int Width, int Height, int Channels, int Depth) Shape)
{
    public static Decoded Of(ReadOnlySpan<byte> bytes, (int, int, int, int) shape = default) =>
        new(Convert.ToHexStringLower(SHA256.HashData(bytes)), shape);

    public static Decoded OfFrames(long plays, IEnumerable<(byte[] Samples, TimeSpan Duration)> frames) =>
        Of([.. EightBytes(plays), .. frames.SelectMany(frame => EightBytes(frame.Duration.Ticks).Concat(frame.Samples))]);

    private static byte[] EightBytes(long number)
    {
        byte[] bytes = new byte[8];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, number);
        return bytes;
    }
}
