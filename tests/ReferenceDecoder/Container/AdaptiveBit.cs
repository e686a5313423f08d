namespace OmegaK.Reference;

/// <summary>format.md, "Adaptive bits".</summary>
internal sealed class AdaptiveBit
{
    private const long Half = 1 << 23;

    private long lean;
    private long count;

    /// <summary>A bit that starts at the chance z / 65536 of being 0.</summary>
    public static AdaptiveBit StartingAt(long z, long count) => new() { lean = 256 * z - Half, count = count };

    public int Read(RangeCoder coder)
    {
        int b = coder.Bit(Clamp((lean + Half) >> 8, 16, 65520));
        lean += ((b == 1 ? -Half : Half) - lean) >> FloorLog2(count + 2);
        count = Min(count + 1, 1022);
        return b;
    }
}
