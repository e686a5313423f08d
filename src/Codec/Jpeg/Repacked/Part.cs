namespace OmegaK.Codec.Jpeg.Repacked;

/// <summary>How a run of a JPEG's other bytes is stored.</summary>
internal enum PartKind
{
    Plain,
    Deflated,

    /// <summary>A chunk of the file's one <see cref="ByteModel"/>.</summary>
    Modelled,

    /// <summary>A JPEG within the JPEG, such as a thumbnail or a gain map, repacked in turn.</summary>
    Picture,
}

/// <summary>A JPEG within a JPEG, as it lies in a file.</summary>
internal sealed record CodedPicture(IReadOnlyList<Part> Segments, IReadOnlyList<CodedBand> Bands);

/// <summary>A run of the bytes that are in no scan: the segments, and whatever follows the end marker.</summary>
/// <param name="Length">In the JPEG.</param>
/// <param name="Stored">Empty for a picture.</param>
internal sealed record Part(PartKind Kind, int Length, byte[] Stored, CodedPicture? Picture = null)
{
    /// <summary>The most for one part, and for all the segments of one picture.</summary>
    public const int MaxLength = (1 << 26) - 1;

    /// <summary>The most for all of a file's modelled parts, which are slow to decode.</summary>
    public const int MaxModelled = 1 << 20;

    /// <summary>Enough for the thumbnail of a gain map.</summary>
    public const int MaxDepth = 2;
}
