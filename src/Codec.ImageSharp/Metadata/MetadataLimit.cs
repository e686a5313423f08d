using OmegaK.Codec;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Metadata;

/// <summary>The most that one piece of metadata may hold.</summary>
internal static class MetadataLimit
{
    public const int Bytes = 16 << 20;

    public static void Check(long length)
    {
        if (length > Bytes)
            throw new OmkException($"a piece of metadata is over the limit of {Bytes >> 20} MB");
    }

    public static byte[] ReadMetadata(this ByteSource source, long length)
    {
        source.Require(length);
        Check(length);
        return source.ReadBytes(length);
    }
}
