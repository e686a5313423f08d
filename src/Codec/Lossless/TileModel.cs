namespace OmegaK.Codec.Lossless;

/// <summary>What the encoder fits to a tile: predictors, each block's label, and each channel's spread.</summary>
internal sealed record TileModel(Predictors Predictors, LabelMap Labels, SpreadModel[] Spreads)
{
    /// <summary>A model with no labels yet, and plain spreads.</summary>
    public static TileModel Start(TileSamples tile, Predictors predictors) => new(
        predictors,
        new LabelMap(tile.Width, tile.Height),
        [.. Enumerable.Range(0, tile.Channels).Select(channel => new SpreadModel(tile.Channels, channel))]);
}
