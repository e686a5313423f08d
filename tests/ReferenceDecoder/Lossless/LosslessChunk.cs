namespace OmegaK.Reference;

/// <summary>format-lossless.md: the chunk as a whole, and its "Lists of values".</summary>
internal static class LosslessChunk
{
    /// <summary>Gives the tile's samples, indexed by x, y and channel.</summary>
    public static long[,,] Decode(byte[] chunk, int width, int height, int channels, int depth)
    {
        var coder = new RangeCoder(chunk);
        var gaps = new AdaptiveNumber();
        long[]?[] lists = Table(channels, _ => coder.Bits(1) == 1 ? ReadList(coder, gaps, depth) : null);
        int[] order = channels >= 3 ? [1, 0, 2, 3] : [0, 1];
        int[] coded = [.. order.Take(channels).Where(channel => lists[channel] is not { Length: 1 })];
        int bits = lists.Max(list => list is null ? depth : FloorLog2(Max(list.Length - 1, 1)) + 1);

        var ranks = new Neighbours(width, height, coded.Length, bits);
        if (coded.Length > 0)
            ReadPixels(coder, ranks);

        long[,,] samples = new long[width, height, channels];
        for (int channel = 0; channel < channels; channel++)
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

    private static long[] ReadList(RangeCoder coder, AdaptiveNumber gaps, int depth)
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

    private static void ReadPixels(RangeCoder coder, Neighbours tile)
    {
        bool hasRepeats = coder.Bits(1) == 1;
        var predictors = new Predictors(coder, tile);
        SpreadModel[] spreads = Table(tile.Channels, c => new SpreadModel(coder, tile, c));
        var newSamples = new NewSamples(coder, tile, predictors, spreads);
        Repeats? repeats = hasRepeats ? new Repeats(coder, tile, newSamples) : null;
        foreach ((int x, int y) in tile.Pixels())
        {
            if (repeats is not null)
            {
                repeats.ReadPixel(x, y);
                continue;
            }
            for (int c = 0; c < tile.Channels; c++)
                newSamples.Read(x, y, c);
        }
    }
}
