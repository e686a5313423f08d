using OmegaK.Clustering;
using OmegaK.Codec.Dictionaries;

namespace OmegaK.Codec.Training;

/// <summary>A flat that few blocks choose, and the blocks that it takes over from a busy one.</summary>
internal sealed record Revival(int Idle, int Busy, BlockSample[] Blocks)
{
    /// <summary>The leading axes along which a busy flat is divided.</summary>
    public const int Axes = 24;

    // A flat is idle under this share of the mean flat's load, and only one with this many blocks can be divided.
    private const float IdleShare = 0.1f;
    private const int FewestBlocks = 100;

    /// <summary>
    /// Pairs the idlest flats with the busiest, and divides each of those by (ω,k)-means on its blocks' directions.
    /// </summary>
    public static IEnumerable<Revival> Plan(IEnumerable<BlockSample> blocks, int flats, int seed)
    {
        ILookup<int, BlockSample> byLabel = blocks.Where(block => block.Chosen).ToLookup(block => block.Label);
        int[] loads = [.. Enumerable.Range(0, flats)
            .Select(label => byLabel[label].Sum(block => 1 + block.HalfSteps.Count(size => size != 0)))];
        int[] rising = [.. Enumerable.Range(0, flats).Where(label => label != FlatFamily.Plain).OrderBy(label => loads[label])];
        int most = Math.Min(rising.Length / 20 + 1, rising.Length / 2);
        for (int rank = 0; rank < most && loads[rising[rank]] < IdleShare * loads.Average(); rank++)
        {
            BlockSample[] active = [.. byLabel[rising[^(rank + 1)]].Where(block => block.HalfSteps.Length > 0)];
            if (active.Length < FewestBlocks)
                yield break;
            var directions = new Points([.. active.SelectMany(Direction)], Axes);
            var halving = new OmegaKMeans(2, Weights.Dimensions(1, 6)) { Seed = seed, MaxIterations = 10, Restarts = 1 };
            IReadOnlyList<int> halves = halving.Fit(directions).Labels;
            int smaller = 2 * halves.Sum() > active.Length ? 0 : 1;
            yield return new Revival(rising[rank], rising[^(rank + 1)], [.. active.Where((_, i) => halves[i] == smaller)]);
        }
    }

    private static IEnumerable<float> Direction(BlockSample block)
    {
        float length = MathF.Sqrt(block.Coordinates.Take(Axes).Sum(value => value * value) + 1);
        return block.Coordinates.Take(Axes).Select(value => value / length);
    }
}
