namespace OmegaK.Reference;

/// <summary>format-lossless.md: the chunk as a whole.</summary>
internal static class LosslessChunk
{
    /// <summary>Gives the tile's samples, indexed by x, y and channel.</summary>
    public static long[,,] Decode(byte[] chunk, int width, int height, int channels, int depth)
    {
        var coder = new RangeCoder(chunk);
        var lists = new ValueLists(coder, channels, depth);
        var ranks = new Neighbours(width, height, lists.CodedChannels, lists.Bits);
        if (ranks.Channels > 0)
            ReadPixels(coder, ranks);
        return lists.SamplesOf(ranks);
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
