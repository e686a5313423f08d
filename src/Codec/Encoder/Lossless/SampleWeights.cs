using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>
/// How much each sample counts in a fit: the inverse square of the spread that the decoder will expect of it, and nothing
/// for a sample that is a repeat or in the first row. Until a block is weighed, its other samples count alike.
/// </summary>
internal sealed class SampleWeights
{
    private const int Side = LabelMap.BlockSide;

    // No sample is taken as surer than this, lest a few exact ones decide the fit.
    private const float MinSpread = 0.1f;

    private readonly int _channels;
    private readonly bool _isLean;
    private readonly float _errorScale;
    private readonly float[] _weights;
    private readonly PaddedPlanes _errors;
    private readonly Tap[] _taps;
    private readonly BlockRows _rows;

    public SampleWeights(TileSamples tile, bool[]? isNew, LabelMap blocks, FitPlan plan)
    {
        (_channels, _errorScale, _errors) = (tile.Channels, 1 << Surroundings.ErrorBits(tile.BitDepth), new(tile));
        (_isLean, _taps) = (plan.IsLean, Neighbourhood.Taps(_channels, plan.SpreadPixels));
        _rows = new(_errors, _taps, lessLeft: false);
        _weights = GC.AllocateUninitializedArray<float>(blocks.Labels.Length * _channels * BlockKernel.Size);
        for (int block = 0; block < blocks.Labels.Length; block++)
        {
            for (int channel = 0; channel < _channels; channel++)
                Start(tile, isNew, block % blocks.Columns * Side, block / blocks.Columns * Side, channel, this[block, channel]);
        }
    }

    public Span<float> this[int block, int channel] =>
        _weights.AsSpan((block * _channels + channel) * BlockKernel.Size, BlockKernel.Size);

    /// <summary>Takes note of a block's errors, from which its spreads and its neighbours' follow.</summary>
    public void Record(int block, int channel, ReadOnlySpan<float> residuals)
    {
        Span<short> square = _errors.Cells.AsSpan(_errors.Corner(block) + _errors.Offset(0, 0, channel));
        BlockKernel.ScatterSizes(residuals, this[block, channel], _errorScale, square, _errors.Stride);
    }

    /// <summary>Weighs some blocks by the errors that were last recorded.</summary>
    public void Weigh(IEnumerable<int> blocks, SpreadModel[] spreads)
    {
        float unit = 1 / _errorScale / (1 << Surroundings.SpreadBits);
        float[][] factors = [.. spreads.Select((spread, channel) =>
            (float[])[spread.Floor * unit + MinSpread, .. Taps(channel).Select(tap => spread.Weights[tap.Lane] * unit)])];
        _errors.FillMargins();
        foreach (int block in blocks)
        {
            _rows.Load(block);
            for (int channel = 0; channel < _channels; channel++)
                BlockKernel.InverseSquares(_rows.Rows, factors[channel], this[block, channel]);
        }
    }

    /// <summary>Fits each channel's spread to the errors of some blocks.</summary>
    public void FitSpreads(int[] blocks, SpreadModel[] spreads)
    {
        Weigh(blocks, spreads);
        LeastSquares[] fits = [.. spreads.Select((_, channel) => new LeastSquares(1 + Taps(channel).Length))];
        foreach (int block in blocks)
        {
            _rows.Load(block);
            for (int channel = 0; channel < _channels; channel++)
                fits[channel].Add(_rows.Rows, this[block, channel]);
        }

        for (int channel = 0; channel < _channels; channel++)
        {
            // The first unknown is the floor.
            Tap[] taps = Taps(channel);
            bool IsFree(int i) => !_isLean || i == 0 || taps[i - 1].Channel == channel || taps[i - 1] is { Dx: 0, Dy: 0 };
            spreads[channel].Set(taps, fits[channel].SolveNonNegative(IsFree));
        }
    }

    private Tap[] Taps(int channel) => _taps[..^(_channels - channel)];

    private static void Start(TileSamples tile, bool[]? isNew, int left, int top, int channel, Span<float> weights)
    {
        weights.Fill(1);
        if (isNew is null && top > 0 && top + Side <= tile.Height && left + Side <= tile.Width)
            return;
        for (int i = 0; i < weights.Length; i++)
        {
            (int x, int y) = (left + (i & (Side - 1)), top + (i >> LabelMap.BlockShift));
            if (y == 0 || y >= tile.Height || x >= tile.Width || isNew?[(y * tile.Width + x) * tile.Channels + channel] == false)
                weights[i] = 0;
        }
    }
}
