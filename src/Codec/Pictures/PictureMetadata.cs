namespace OmegaK.Codec;

/// <summary>What travels with the pixels. An empty member is absent.</summary>
/// <remarks>
/// A decoded file's comments, IPTC records and attachments travel here too, unseen, and are encoded again with the picture.
/// </remarks>
public sealed record PictureMetadata
{
    /// <summary>The ICC profile.</summary>
    public ReadOnlyMemory<byte> IccProfile { get; init; }

    /// <summary>EXIF, from its TIFF header on.</summary>
    public ReadOnlyMemory<byte> Exif { get; init; }

    /// <summary>The XMP packet, in UTF-8.</summary>
    public ReadOnlyMemory<byte> Xmp { get; init; }

    /// <summary>The 4 bytes of PNG's gAMA chunk.</summary>
    public ReadOnlyMemory<byte> Gamma { get; init; }

    /// <summary>The 32 bytes of PNG's cHRM chunk.</summary>
    public ReadOnlyMemory<byte> Chromaticities { get; init; }

    /// <summary>The 4 bytes of PNG's cICP chunk: the code points of ITU-T H.273.</summary>
    public ReadOnlyMemory<byte> Cicp { get; init; }

    /// <summary>The byte of PNG's sRGB chunk: a rendering intent, which also declares the picture to be sRGB.</summary>
    public ReadOnlyMemory<byte> SrgbIntent { get; init; }

    /// <summary>The 9 bytes of PNG's pHYs chunk: pixels per unit across and down, and the unit.</summary>
    public ReadOnlyMemory<byte> Resolution { get; init; }

    /// <summary>The 24 bytes of PNG's mDCV chunk.</summary>
    internal ReadOnlyMemory<byte> MasteringDisplay { get; init; }

    /// <summary>The 8 bytes of PNG's cLLI chunk.</summary>
    internal ReadOnlyMemory<byte> ContentLight { get; init; }

    /// <summary>Photoshop's image resources, among which are IPTC's records.</summary>
    internal ReadOnlyMemory<byte> Photoshop { get; init; }

    /// <summary>Comments, text, and the chunks and segments that have no member of their own.</summary>
    internal IReadOnlyList<Extra> Extras { get; init; } = [];

    /// <summary>What followed the picture in its file, such as a phone's gain map and video.</summary>
    internal IReadOnlyList<Attachment> Attachments { get; init; } = [];
}
