using System.Runtime.CompilerServices;
using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>
/// How much each sample counts in a fit: the inverse square of the spread that the decoder will expect of it, and nothing
/// for a sample that is a repeat or in the first row.
/// </summary>
internal sealed class SampleWeights
{
    private const int Side = LabelMap.BlockSide;

    // No sample is taken as surer than this, lest a few exact ones decide the fit.
    private const float MinSpread = 0.1f;

    private readonly TileSamples _tile;
    private readonly bool[]? _isNew;
    private readonly float[] _weights;

    public SampleWeights(TileSamples tile, bool[]? isNew, int blocks)
    {
        (_tile, _isNew, Around) = (tile, isNew, new Surroundings(tile));
        _weights = new float[blocks * tile.Channels * BlockKernel.Size];
        for (int y = 0; y < tile.Height; y++)
        {
            Span<ushort> row = tile.Row(y);
            for (int i = 0, cell = Around.Samples.At(0, y); i < row.Length; i++)
                Around.RecordSample(cell + i, row[i]);
            Around.Samples.EndRow(y);
        }
    }

    public Surroundings Around { get; }

    public ReadOnlySpan<float> this[int block, int channel] =>
        _weights.AsSpan((block * _tile.Channels + channel) * BlockKernel.Size, BlockKernel.Size);

    /// <summary>Finds every sample's error and spread under a model, with the decoder's own arithmetic.</summary>
    public void Measure(TileModel model)
    {
        for (int y = 1; y < _tile.Height; y++)
        {
            for (int channel = 0; channel < _tile.Channels; channel++)
                MeasureErrors(model, y, channel);
            for (int channel = 0; channel < _tile.Channels; channel++)
                MeasureSpreads(model, y, channel);
            Around.Errors.EndRow(y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureErrors(TileModel model, int y, int channel)
    {
        Surroundings around = Around;
        ReadOnlySpan<ushort> row = _tile.Row(y);
        int step = _tile.Channels, start = around.Samples.At(0, y);
        for (int left = 0; left < _tile.Width; left += Side)
        {
            ReadOnlySpan<short> predictor = model.Predictors[model.Labels.Labels[model.Labels.BlockAt(left, y)], channel];
            for (int i = left * step, end = Math.Min(row.Length, i + Side * step); i < end; i += step)
            {
                if (_isNew is null || _isNew[y * row.Length + i + channel])
                    around.RecordError(start + i + channel, row[i + channel], around.Predict(start + i, predictor));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureSpreads(TileModel model, int y, int channel)
    {
        Surroundings around = Around;
        SpreadModel spreads = model.Spreads[channel];
        int step = _tile.Channels, start = around.Samples.At(0, y);
        int first = (model.Labels.BlockAt(0, y) * step + channel) * BlockKernel.Size + y % Side * Side;
        for (int x = 0; x < _tile.Width; x++)
        {
            if (_isNew is not null && !_isNew[(y * _tile.Width + x) * step + channel])
                continue;
            float spread = around.Spread(start + x * step, spreads) * (1f / (1 << Surroundings.SpreadBits)) + MinSpread;
            _weights[first + x / Side * step * BlockKernel.Size + x % Side] = 1 / (spread * spread);
        }
    }
}
