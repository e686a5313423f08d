using OmegaK.Codec;

namespace OmegaK.Web;

/// <summary>A file's blocks as viewer/overlay.js reads them. The omk command compiles this file too.</summary>
internal static class BlockTable
{
    public static byte[] Of(Stream file, DecoderOptions options) => [];
}
