namespace OmegaK.Codec.Container;

/// <summary>How a lossless chunk is coded. Each kind but the first has a prefix, whose byte is its value.</summary>
internal enum ChunkKind
{
    /// <summary>As in format 1, a sample at a time. It is the smallest for drawings.</summary>
    Serial = 0,

    /// <summary>Sixteen samples at a time, with probabilities that learn.</summary>
    Mixed = 3,

    /// <summary>Sixteen samples at a time, with fixed probabilities.</summary>
    Fixed = 4,

    /// <summary>As runs of copied pixels, and the pixels between them.</summary>
    Runs = 5,
}
