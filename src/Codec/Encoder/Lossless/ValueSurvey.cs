using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>Counts the values that a tile uses, and decides whether listing them pays.</summary>
internal static class ValueSurvey
{
    // Ranks bend the relation between channels, so they have to save this many bits a sample to be worth it.
    private const double MinSaving = 0.1;

    public static ValueMap Choose(TileSamples tile)
    {
        int[]?[] lists = new int[tile.Channels][];
        double saving = 0, samples = 0;
        for (int channel = 0; channel < tile.Channels; channel++)
        {
            int[] counts = CountRuns(tile, channel);
            int[] values = lists[channel] = [.. Enumerable.Range(0, counts.Length).Where(value => counts[value] > 0)];
            saving += Saving(values, counts);
            samples += counts.Sum();
        }

        for (int channel = 0; channel < tile.Channels && saving < MinSaving * samples; channel++)
            lists[channel] = lists[channel] is [int only] ? [only] : null;
        return new(lists, tile.BitDepth);
    }

    // A run counts once, since flat areas are nearly free either way.
    private static int[] CountRuns(TileSamples tile, int channel)
    {
        int[] counts = new int[1 << tile.BitDepth];
        for (int i = channel, previous = -1; i < tile.Values.Length; previous = tile.Values[i], i += tile.Channels)
            counts[tile.Values[i]] += tile.Values[i] == previous ? 0 : 1;
        return counts;
    }

    // Each use of a value saves the bits of the gap around it, but its first use pays as much and more in the list.
    private static double Saving(int[] values, int[] counts)
    {
        const int ListBits = 3;
        double saving = 0;
        for (int i = 0; i < values.Length && values.Length > 1; i++)
        {
            int before = Math.Max(i - 1, 0), after = Math.Min(i + 1, values.Length - 1);
            double gap = (double)(values[after] - values[before]) / (after - before);
            saving += (counts[values[i]] - 1) * Math.Log2(gap) - (gap > 1 ? ListBits : 0);
        }

        return saving;
    }
}
