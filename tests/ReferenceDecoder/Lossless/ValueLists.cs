namespace OmegaK.Reference;

/// <summary>format-lossless.md, "Lists of values".</summary>
internal sealed class ValueLists
{
    private readonly AdaptiveNumber gaps = new();
    private readonly long[]?[] lists;
    private readonly int[] coded;

    public ValueLists(RangeCoder coder, int channels, int depth)
    {
        lists = Table(channels, _ => coder.Bits(1) == 1 ? ReadList(coder, depth) : null);
        int[] order = channels >= 3 ? [1, 0, 2, 3] : [0, 1];
        coded = [.. order.Take(channels).Where(channel => lists[channel] is not { Length: 1 })];
        Bits = lists.Max(list => list is null ? depth : FloorLog2(Max(list.Length - 1, 1)) + 1);
    }

    public int CodedChannels => coded.Length;

    /// <summary>The bits of a rank.</summary>
    public int Bits { get; }

    /// <summary>Gives the tile's samples, indexed by x, y and channel.</summary>
    public long[,,] SamplesOf(Neighbours ranks)
    {
        long[,,] samples = new long[ranks.Width, ranks.Height, lists.Length];
        for (int channel = 0; channel < lists.Length; channel++)
        {
            int c = Array.IndexOf(coded, channel);
            foreach ((int x, int y) in ranks.Pixels())
            {
                long r = c < 0 ? 0 : ranks.Samples[x, y, c];
                samples[x, y, channel] = lists[channel] is { } value ? value[Min(r, value.Length - 1)] : r;
            }
        }
        return samples;
    }

    private long[] ReadList(RangeCoder coder, int depth)
    {
        long[] value = new long[coder.Bits(depth) + 1];
        value[0] = coder.Bits(depth);
        long gap = 1;
        for (int i = 1; i < value.Length; i++)
        {
            gap += gaps.ReadSigned(coder);
            value[i] = value[i - 1] + gap;
            RefuseIf(gap < 1 || value[i] >= 1 << depth, "A list of values does not rise, or rises too far.");
        }
        return value;
    }
}
