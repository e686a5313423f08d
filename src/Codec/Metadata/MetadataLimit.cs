using OmegaK.Codec.Container;
using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Metadata;

/// <summary>Holds each piece of metadata to what an .omk file can carry.</summary>
internal static class MetadataLimit
{
    public static void Check(long length)
    {
        if (length > Limits.MaxMetadataBytes)
            throw Limits.TooMuchMetadata();
    }

    public static byte[] ReadMetadata(this ByteSource source, long length)
    {
        source.Require(length);
        Check(length);
        return source.ReadBytes(length);
    }
}
