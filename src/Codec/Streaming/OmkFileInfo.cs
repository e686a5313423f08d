namespace OmegaK.Codec;

/// <summary>What an .omk file holds.</summary>
public sealed record OmkFileInfo
{
    /// <summary>The version of the format that the file is in.</summary>
    public required int FormatVersion { get; init; }

    /// <summary>The picture's size, layout and metadata.</summary>
    public required PictureInfo Picture { get; init; }

    /// <summary>Whether every sample is exact.</summary>
    public required bool Lossless { get; init; }

    /// <summary>The side of a tile, in pixels. It is 0 for a repacked JPEG, which has no tiles.</summary>
    public required int TileSide { get; init; }

    /// <summary>The size of the small picture that a progressive file starts with. Null for any other file.</summary>
    public System.Drawing.Size? PreviewSize { get; init; }

    /// <summary>How many frames there are: 1, unless the file is an animation.</summary>
    public int FrameCount { get; init; } = 1;

    /// <summary>How many times the frames are shown in all, or 0 for ever.</summary>
    public int Plays { get; init; } = 1;

    /// <summary>How long one play of the frames takes. It is zero for a still picture.</summary>
    public TimeSpan Duration { get; init; }

    /// <summary>The JPEG that the file gives back, or null if it holds pixels alone.</summary>
    public RepackedJpeg? Jpeg { get; init; }

    /// <summary>The id of the dictionary that decoding needs. Null for a lossless file.</summary>
    public uint? DictionaryId { get; init; }

    /// <summary>The flats that were learned from the picture and are stored in the file.</summary>
    public IReadOnlyList<OwnFlatInfo> OwnFlats { get; init; } = [];

    /// <summary>What followed the picture in its source.</summary>
    internal IReadOnlyList<AttachmentLabel> Attachments { get; init; } = [];

    /// <summary>The bytes in each section of the file, by name and in order. They sum to the file's size.</summary>
    public required IReadOnlyDictionary<string, long> Bytes { get; init; }

    /// <summary>Whether the picture is RGB, and one stored channel stands for all three.</summary>
    internal bool IsGreyAsRgb { get; init; }
}

/// <summary>A flat that is stored in a file.</summary>
/// <param name="Dimension">How many basis vectors it stores.</param>
/// <param name="Blocks">How many blocks are coded in it.</param>
public readonly record struct OwnFlatInfo(int Dimension, long Blocks);
