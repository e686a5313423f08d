namespace OmegaK.Codec.Jpeg.Repacked;

/// <summary>How a picture's rows of units are shared out among its bands: as evenly as can be.</summary>
internal sealed record BandLayout(JpegFrame Frame, int Count)
{
    /// <summary>Twice the widest row of units.</summary>
    private const int MaxBlocks = 1 << 18;

    /// <summary>The model learns anew in each band, so bands are large: about two megapixels of a photo.</summary>
    public const int UsualBlocks = 50_000;

    public bool IsValid => Count >= 1 && Count <= Frame.UnitsDown && LargestBlocks <= MaxBlocks;

    /// <summary>The memory for work on a band: its coefficients, and as much again for its chunk and the model.</summary>
    public long WorkingBytes => 2 * LargestBlocks * JpegFrame.BlockLength * sizeof(short);

    private long LargestBlocks => (long)JpegFrame.DivideUp(Frame.UnitsDown, Count) * Frame.BlocksInUnitRow;

    public static BandLayout Near(JpegFrame frame, int blocks) =>
        new(frame, (int)Math.Clamp(((long)frame.UnitsDown * frame.BlocksInUnitRow + blocks / 2) / blocks, 1, frame.UnitsDown));

    /// <summary>A band's first row of units.</summary>
    public int Top(int band) => band * Frame.UnitsDown / Count;
}
