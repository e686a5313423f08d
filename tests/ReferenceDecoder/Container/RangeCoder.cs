namespace OmegaK.Reference;

/// <summary>format.md, "The range coder".</summary>
internal sealed class RangeCoder
{
    private readonly byte[] chunk;
    private int position;
    private long offset;
    private long range = 1;

    public RangeCoder(byte[] chunk)
    {
        this.chunk = chunk;
        Refill();
    }

    public int Bit(long z)
    {
        long unit = range >> 16;
        if (offset < unit * z)
        {
            Narrow(unit, 0, z);
            return 0;
        }
        Narrow(unit, z, 65536);
        return 1;
    }

    public int Symbol(long[] bounds)
    {
        long unit = range >> 16;
        int s = 0;
        while (s < bounds.Length - 1 && offset >= unit * bounds[s])
            s++;
        Narrow(unit, s == 0 ? 0 : bounds[s - 1], bounds[s]);
        return s;
    }

    public int Bits(int n)
    {
        long unit = range >> n;
        long v = Min(offset / unit, (1 << n) - 1);
        Narrow(unit, v, v + 1);
        return (int)v;
    }

    private void Narrow(long unit, long from, long to)
    {
        offset -= unit * from;
        range = unit * (to - from);
        if (range <= 1L << 32)
            Refill();
    }

    private void Refill()
    {
        RefuseIf(offset >= range, "The range coder's offset is outside its range.");
        while (range <= 1L << 32)
        {
            offset = offset * 65536 + 256 * NextByte() + NextByte();
            range *= 65536;
        }
    }

    private int NextByte()
    {
        RefuseIf(position >= chunk.Length + 6, "A stream needs more than 6 bytes past its end.");
        position++;
        return position <= chunk.Length ? chunk[position - 1] : 0;
    }
}
