namespace OmegaK.Reference;

/// <summary>format.md, "Adaptive numbers".</summary>
internal sealed class AdaptiveNumber
{
    private readonly AdaptiveBit[] longer = Fresh<AdaptiveBit>(24);
    private readonly AdaptiveBit[] first = Fresh<AdaptiveBit>(24);

    public long Read(RangeCoder coder)
    {
        int digits = 0;
        while (digits < 24 && longer[digits].Read(coder) == 1)
            digits++;
        long v = 1;
        if (digits > 0)
            v = 2 + first[digits - 1].Read(coder);
        for (int i = 0; i < digits - 1; i++)
            v = 2 * v + coder.Bits(1);
        return v - 1;
    }

    public long ReadSigned(RangeCoder coder)
    {
        long number = Read(coder);
        return number != 0 && coder.Bits(1) == 1 ? -number : number;
    }
}
