namespace OmegaK.Reference;

/// <summary>format-own-flats.md, "The census".</summary>
internal static class Census
{
    /// <summary>Gives the tile's reader of labels for each scale.</summary>
    public static OwnLabels[] Read(RangeCoder coder, List<OwnFlat> flats, Tile tile)
    {
        long[] blocks = new long[flats.Count];
        if (flats.Count > 0 && coder.Bits(1) == 1)
        {
            AdaptiveNumber[] byPrevious = Fresh<AdaptiveNumber>(6);
            long previous = 0;
            for (int f = 0; f < flats.Count; f++)
                previous = blocks[f] = byPrevious[Min(FloorLog2(previous + 1), 5)].Read(coder);
        }
        RefuseIf(blocks.Sum() > DivideUp(tile.Width, 8) * DivideUp(tile.Height, 8), "The census counts too many blocks.");

        return Table(4, s =>
        {
            int[] list = [.. Enumerable.Range(0, flats.Count).Where(f => flats[f].Scale == s && blocks[f] > 0)];
            return new OwnLabels(coder, Array.ConvertAll(list, f => flats[f]), Array.ConvertAll(list, f => blocks[f]));
        });
    }
}
