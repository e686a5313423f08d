namespace OmegaK.Reference;

/// <summary>The decoded picture.</summary>
internal sealed record Raster(int Width, int Height, int Channels, int Depth)
{
    /// <summary>Indexed by x, y and channel.</summary>
    public long[,,] Samples { get; } = new long[Width, Height, Channels];

    public Area Area => new(0, 0, Width, Height);

    /// <summary>All the samples of a pixel.</summary>
    public long[] this[int x, int y]
    {
        get => Table(Channels, c => Samples[x, y, c]);
        set
        {
            for (int c = 0; c < Channels; c++)
                Samples[x, y, c] = value[c];
        }
    }

    public static Raster Of(int width, int height, int channels, int depth, Func<int, int, long[]> pixel)
    {
        var raster = new Raster(width, height, channels, depth);
        foreach ((int x, int y) in raster.Area.Pixels())
            raster[x, y] = pixel(x, y);
        return raster;
    }

    public Raster Copy() => Of(Width, Height, Channels, Depth, (x, y) => this[x, y]);

    /// <summary>Puts some channels of a tile in their place.</summary>
    public void Put(Tile tile, int firstChannel, long[,,] samples)
    {
        for (int y = 0; y < tile.Height; y++)
        {
            for (int x = 0; x < tile.Width; x++)
            {
                for (int c = 0; c < samples.GetLength(2); c++)
                    Samples[tile.X + x, tile.Y + y, firstChannel + c] = samples[x, y, c];
            }
        }
    }

    /// <summary>Interleaved rows, with 16-bit samples lowest byte first.</summary>
    public byte[] ToBytes() =>
    [
        .. from y in Enumerable.Range(0, Height)
           from x in Enumerable.Range(0, Width)
           from c in Enumerable.Range(0, Channels)
           from place in Enumerable.Range(0, Depth / 8)
           select (byte)((Samples[x, y, c] >> (8 * place)) % 256),
    ];
}
