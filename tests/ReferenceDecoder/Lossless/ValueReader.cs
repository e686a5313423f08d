namespace OmegaK.Reference;

/// <summary>format-lossless.md, "A new sample", step 5: channel c's samples, from one of this many symbols each.</summary>
internal sealed class ValueReader(RangeCoder coder, Neighbours tile, int c, int symbols)
{
    private readonly AdaptiveNumber[] tail = Fresh<AdaptiveNumber>(80);
    private readonly AdaptiveBit[][] upper = Table(symbols, _ => Fresh<AdaptiveBit>(4));

    public void Read(int x, int y, Prediction at, int s)
    {
        long bin = at.Centre + s - (symbols / 2 - 1);
        if (s == 0)
            bin -= tail[at.Level].Read(coder);
        if (s == symbols - 1)
            bin += tail[at.Level].Read(coder);
        long sample = bin * (1 << at.K);
        if (at.K > 0)
            sample += upper[s][at.Level % 4].Read(coder) << (at.K - 1);
        if (at.K > 1)
            sample += coder.Bits(at.K - 1);
        RefuseIf(sample < 0 || sample >= 1 << tile.Bits, "A sample is outside its range.");
        tile.Samples[x, y, c] = sample;
        tile.Errors[x, y, c] = Min(Abs(1024 * sample - at.P) >> (10 - tile.F), 32767);
    }
}
