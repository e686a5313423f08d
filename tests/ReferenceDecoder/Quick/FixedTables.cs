namespace OmegaK.Reference;

/// <summary>format-quick.md, "Sizes", in a fixed chunk.</summary>
internal sealed class FixedTables
{
    private readonly AdaptiveNumber[] sizes = Fresh<AdaptiveNumber>(11);
    private readonly long[][] tables;

    public FixedTables(RangeCoder coder) => tables = Table(30, _ => ReadTable(coder));

    public long[] Sizes(Prediction at) => tables[2 * (at.Level / 2 - 2 * at.K) + at.Frac / 4];

    private long[] ReadTable(RangeCoder coder)
    {
        long left = 1024, before = 0;
        long[] size = new long[64];
        for (int s = 0; s < 64; s++)
        {
            size[s] = left == 0 || s == 63 ? left : Min(sizes[FloorLog2(before + 1)].Read(coder), left);
            before = size[s];
            left -= size[s];
        }
        return size;
    }
}
