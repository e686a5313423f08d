namespace OmegaK.Codec;

/// <summary>What the encoder wrote.</summary>
public sealed record EncodeResult
{
    /// <summary>The size of the file.</summary>
    public required long Bytes { get; init; }

    /// <summary>Whether every sample is exact. A lossy target gets a lossless file where that serves it better.</summary>
    public required bool Lossless { get; init; }

    /// <summary>
    /// The PSNR of the decoded colour, in decibels. Null for a lossless file, and unless the target is a PSNR or an error
    /// budget or <see cref="EncoderOptions.MeasurePsnr"/> is set. Of an animation, it is that of the worst frame.
    /// </summary>
    public double? Psnr { get; init; }

    /// <summary>How many flats were learned from the picture and stored in the file.</summary>
    public int OwnFlats { get; init; }

    /// <summary>The JPEG that the file gives back, or null if it holds pixels alone.</summary>
    public RepackedJpeg? Jpeg { get; init; }

    internal int FrameCount { get; init; } = 1;
}
