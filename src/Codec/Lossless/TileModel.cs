using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Lossless;

/// <summary>What the encoder fits to a tile: predictors, each block's label, and each channel's spread.</summary>
internal sealed record TileModel(Predictors Predictors, LabelMap Labels, SpreadModel[] Spreads)
{
    /// <summary>A model with no labels yet, and plain spreads.</summary>
    public static TileModel Start(int width, int height, int channels, Predictors predictors) => new(
        predictors,
        new LabelMap(width, height),
        [.. Enumerable.Range(0, channels).Select(channel => new SpreadModel(channels, channel))]);

    /// <summary>Codes a model, which only an encoder gives, but for its labels, which go among the samples.</summary>
    public static TileModel Code<TCoder>(ref TCoder coder, int width, int height, int channels, TileModel? given)
        where TCoder : struct, ISymbolCoder
    {
        TileModel model = Start(width, height, channels, Predictors.Code(ref coder, given?.Predictors, channels));
        model = model with { Spreads = given?.Spreads ?? model.Spreads };
        foreach (SpreadModel spread in model.Spreads)
            spread.Code(ref coder);
        return model;
    }
}
