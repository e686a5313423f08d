namespace OmegaK.Reference;

/// <summary>format-lossless.md, "Repeats" and "The palette".</summary>
internal sealed class Repeats
{
    private readonly RangeCoder coder;
    private readonly Neighbours tile;
    private readonly NewSamples newSamples;
    private readonly Sources sources;
    private readonly Copies copies;
    private readonly SeenTable palette;
    private readonly LogisticModel paletteModel = new();
    private readonly int[] recent = new int[4];

    public Repeats(RangeCoder coder, Neighbours tile, NewSamples newSamples)
    {
        (this.coder, this.tile, this.newSamples) = (coder, tile, newSamples);
        sources = new Sources(tile);
        copies = new Copies(coder, sources, tile.Width);
        palette = new SeenTable(tile);
    }

    public void ReadPixel(int x, int y)
    {
        sources.Look(x, y);
        if (copies.Read(x) is ulong copy)
        {
            for (int c = 0; c < tile.Channels; c++)
                tile.Samples[x, y, c] = (long)((copy >> (16 * c)) % 65536);
        }
        else
        {
            newSamples.Read(x, y, 0);
            for (int c = 1; c < tile.Channels; c++)
                ReadThroughPalette(x, y, c);
        }
        ulong colour = ColourOf(x, y, tile.Channels);
        copies.Learn(x, colour);
        sources.Learn(colour);
    }

    private void ReadThroughPalette(int x, int y, int c)
    {
        ulong h = SeenTable.Mix((ulong)c, ColourOf(x, y, c));
        (long value, int streak) = palette.Find(h);
        Logit[] active = [new("always"), new("byContext", c, streak, recent[c])];
        long z = paletteModel.Z(active);
        if (streak >= 0 && z <= 32768 && coder.Bit(z) == 1)
            tile.Samples[x, y, c] = value;
        else
            newSamples.Read(x, y, c);

        bool right = streak >= 0 && tile.Samples[x, y, c] == value;
        if (streak >= 0)
            paletteModel.Teach(active, z, right);
        recent[c] = (2 * recent[c] + (right ? 1 : 0)) % 8;
        palette.Store(h, tile.Samples[x, y, c], right ? streak + 1 : 0);
    }

    private ulong ColourOf(int x, int y, int channels)
    {
        ulong colour = 0;
        for (int c = 0; c < channels; c++)
            colour += (ulong)tile.Samples[x, y, c] << (16 * c);
        return colour;
    }
}
