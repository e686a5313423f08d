using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>Codes samples by prediction: label, prediction, spread, bin.</summary>
internal sealed class PredictedSamples : INewSamples
{
    // Few enough to stay in the cache.
    private const int KeptRows = 16;

    private readonly TileModel _model;
    private readonly LabelMap? _givenLabels;
    private readonly Surroundings _around;
    private readonly Predictors _firstRow;
    private readonly SampleCoder[] _coders;
    private int _miss;

    private PredictedSamples(TileSamples tile, TileModel model, LabelMap? givenLabels, Loan? loan)
    {
        (_model, _givenLabels, _around) = (model, givenLabels, new Surroundings(tile, KeptRows, loan));
        _firstRow = Predictors.FromTheLeft(tile.Channels);
        _coders =
            [.. Enumerable.Range(0, tile.Channels).Select(channel => new SampleCoder(_around, channel, tile.BitDepth, loan))];
        _around.Begin();
    }

    /// <inheritdoc cref="TileModel.Code"/>
    public static PredictedSamples Begin<TCoder>(ref TCoder coder, TileSamples tile, TileModel? given, Loan? loan = null)
        where TCoder : struct, ISymbolCoder =>
        new(tile, TileModel.Code(ref coder, tile.Width, tile.Height, tile.Channels, given), given?.Labels, loan);

    public void CodeRow<TCoder>(ref TCoder coder, TileSamples tile, int y) where TCoder : struct, ISymbolCoder
    {
        Span<ushort> row = tile.Row(y);
        for (int x = 0, i = 0; x < tile.Width; x++)
        {
            for (int channel = 0; channel < _coders.Length; channel++, i++)
                row[i] = (ushort)Code(ref coder, x, y, channel, row[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Code<TCoder>(ref TCoder coder, int x, int y, int channel, int value) where TCoder : struct, ISymbolCoder
    {
        LabelMap labels = _model.Labels;
        int pixel = _around.Samples.At(x, y), block = labels.BlockAt(x, y), label = labels.Labels[block];
        if (label == LabelMap.None)
            label = labels.Code(ref coder, block, _givenLabels?.Labels[block] ?? 0, _model.Predictors.Count);
        int prediction = _around.Predict(pixel, y == 0 ? _firstRow[0, channel] : _model.Predictors[label, channel]);
        var expected = new Expectation(pixel + channel, prediction, _around.Spread(pixel, _model.Spreads[channel]), label);
        return _coders[channel].Code(ref coder, value, expected, ref _miss);
    }

    public void Skip(int x, int y, int channel, int value) => _around.RecordSample(_around.Samples.At(x, y) + channel, value);

    public void EndRow(int y) => _around.EndRow(y);
}
