using OmegaK.Codec.Dictionaries;

namespace OmegaK.Codec.Training;

/// <summary>A flat that few blocks choose, and a busy one whose blocks it is to share.</summary>
internal sealed record Revival(int Idle, int Busy, BlockSample[] Blocks)
{
    /// <summary>The leading axes along which a busy flat is divided.</summary>
    public const int Axes = 24;

    // A flat is idle under this share of the mean flat's load, and only one with this many blocks can be divided.
    private const float IdleShare = 0.1f;
    private const int FewestBlocks = 100;

    /// <summary>How much each flat codes: its blocks, and their levels that are not zero.</summary>
    public static int[] Loads(IEnumerable<BlockSample> blocks, int flats)
    {
        int[] loads = new int[flats];
        foreach (BlockSample block in blocks.Where(block => block.Chosen))
            loads[block.Label] += 1 + block.HalfSteps.Length - block.HalfSteps.AsSpan().Count((short)0);
        return loads;
    }

    /// <summary>Pairs the idlest flats with the busiest.</summary>
    public static IEnumerable<Revival> Plan(IEnumerable<BlockSample> blocks, int flats)
    {
        ILookup<int, BlockSample> byLabel = blocks.Where(block => block.Chosen).ToLookup(block => block.Label);
        int[] loads = Loads(blocks, flats);
        int[] rising = [.. Enumerable.Range(0, flats).Where(label => label != FlatFamily.Plain).OrderBy(label => loads[label])];
        int most = Math.Min(rising.Length / 20 + 1, rising.Length / 2);
        for (int rank = 0; rank < most && loads[rising[rank]] < IdleShare * loads.Average(); rank++)
        {
            BlockSample[] active = [.. byLabel[rising[^(rank + 1)]].Where(block => block.HalfSteps.Length > 0)];
            if (active.Length < FewestBlocks)
                yield break;
            yield return new Revival(rising[rank], rising[^(rank + 1)], active);
        }
    }
}
