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

/// <summary>An output, as the bytes that tests/conformance/README.md describes. Only pictures have a shape.</summary>
internal sealed record Decoded(byte[] Bytes, (int Width, int Height, int Channels, int Depth) Shape = default)
{
    public string Hash => Convert.ToHexStringLower(SHA256.HashData(Bytes));

    public static Decoded OfFrames(long plays, IEnumerable<(byte[] Samples, TimeSpan Duration)> frames) =>
        new([.. EightBytes(plays), .. frames.SelectMany(frame => EightBytes(frame.Duration.Ticks).Concat(frame.Samples))]);

    public bool Equals(Decoded other) => other?.Shape == Shape && other.Bytes.SequenceEqual(Bytes);

    public override int GetHashCode() => HashCode.Combine(Shape, Bytes.Length);

    private static byte[] EightBytes(long number)
    {
        byte[] bytes = new byte[8];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, number);
        return bytes;
    }
}
