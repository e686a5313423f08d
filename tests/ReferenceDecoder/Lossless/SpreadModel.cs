namespace OmegaK.Reference;

/// <summary>format-lossless.md, "Spread models": one channel's.</summary>
internal sealed class SpreadModel
{
    private readonly Neighbours tile;
    private readonly Tap[] taps;
    private readonly long[] weights;
    private readonly long floor;

    public SpreadModel(RangeCoder coder, Neighbours tile, int c)
    {
        this.tile = tile;
        taps = tile.Taps(12, c);
        if (coder.Bits(1) == 0)
        {
            weights = Table(taps.Length, i => i < 4 * tile.Channels && taps[i].Channel == c ? 64L : 0);
            floor = 1024;
        }
        else
        {
            var numbers = new AdaptiveNumber();
            weights = Table(taps.Length, _ => Min(numbers.Read(coder), 1023));
            floor = numbers.Read(coder);
        }
    }

    public long Spread(int x, int y)
    {
        long sum = floor + Sum(0, taps.Length - 1, i => weights[i] * tile.E(x, y, taps[i]));
        return Clamp(Under2To(31, sum) >> tile.F, 16, (1 << 24) - 1);
    }
}
