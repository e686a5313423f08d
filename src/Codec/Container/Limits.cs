namespace OmegaK.Codec.Container;

/// <summary>The format's limits. The encoder keeps within them, and the decoder refuses a file beyond them.</summary>
internal static class Limits
{
    /// <summary>A tile's side is a multiple of this.</summary>
    public const int TileUnit = 64;

    public const int MaxTileSide = 16 * TileUnit;

    /// <summary>The most pixels in a row of tiles, which is what streaming holds in memory.</summary>
    public const int MaxStripPixels = 1 << 26;

    /// <summary>The widest picture that the smallest tiles allow, and for symmetry the tallest.</summary>
    public const int MaxSide = MaxStripPixels / TileUnit;

    /// <summary>All sections together, both as stored and as inflated.</summary>
    public const int MaxMetadataBytes = 16 << 20;

    /// <summary>There are few kinds, and none repeats; the limit bounds the time spent on sections of unknown kinds.</summary>
    public const int MaxSections = 64;

    /// <summary>In one section. Real files have a few dozen.</summary>
    public const int MaxExtras = 1 << 12;

    /// <summary>All attachments together. A phone's video is a hundredth of it.</summary>
    public const int MaxAttachmentBytes = 1 << 30;

    public const int MaxAttachments = byte.MaxValue;

    public const int MaxLossyHeaderBytes = 16 << 20;

    /// <summary>Several times what a tile of 16-bit noise takes.</summary>
    public const int MaxTileBytes = 64 << 20;

    /// <summary>No part of the format: what a reader accepts unless it is told otherwise.</summary>
    public const long DefaultMaxPixels = 1_000_000_000;

    public static OmkException TooMuchMetadata() => new($"the metadata is over the limit of {MaxMetadataBytes >> 20} MiB");
}
