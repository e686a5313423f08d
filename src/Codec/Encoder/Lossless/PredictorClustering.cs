using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>
/// Fits a tile's model. A linear predictor is a flat of codimension one among a sample and its neighbours, so this is the
/// loop of (ω,k)-means: assign each block to its cheapest predictor, refit each predictor to its blocks, repeat. Each round
/// takes another batch of the blocks, and a fit keeps part of what the earlier batches taught it.
/// </summary>
internal sealed class PredictorClustering
{
    // Errors are taken to follow Student's t with this many degrees of freedom, so that outliers do not decide a fit.
    private const float Degrees = 12;

    // The t's own factor, (Degrees + 1) / 2, less a fifth because spreads adapt to a worse predictor.
    private const float BitsPerLoss = 5.2f;

    // About what a block saves by sharing a neighbour's label.
    private const float NeighbourBits = 4;

    // Weights are multiples of 1/64, or of half that for so many pixels. Finer ones cost more to store than they save.
    private const int Coarseness = Predictors.FractionBits - 6, PixelsForFiner = 1 << 18;

    // Pulls weights towards zero, where they are cheap to store. Few weights are large ones, so they get less.
    private const double RidgePerNeighbour = 3;

    // The share of a fit's evidence that is kept from one round to the next.
    private const double Memory = 0.4;

    // A spread's weights take about 25 bytes a channel.
    private const int MinBlocksForSpread = 40;
    private const int BlocksPerSpreadFit = 500, BlocksPerFirstFit = 200;

    // Among copies, a block has few new samples, and those are unlike each other. So a fit takes this many times the blocks.
    private const int SparseBlocks = 4;

    private readonly int _channels, _batchScale;
    private readonly FitPlan _plan;
    private readonly SampleWeights _weights;
    private readonly BlockRows _rows;
    private readonly float[] _residuals = new float[BlockKernel.Size];
    private readonly int[] _blocks;
    private TileModel _model;
    private LeastSquares[] _fits = [];
    private float[][] _predictors = [];

    public PredictorClustering(TileSamples tile, bool[]? isNew, int effort)
    {
        (_channels, _batchScale) = (tile.Channels, isNew is null ? 1 : SparseBlocks);
        int pixels = (isNew?.AsSpan().Count(true) ?? tile.Values.Length) / _channels;
        _plan = FitPlan.For(effort, pixels, _channels);
        var first = new Predictors(_channels, count: 1, _plan.Pixels, pixels < PixelsForFiner ? Coarseness : Coarseness - 1);
        _model = TileModel.Start(tile.Width, tile.Height, _channels, first);
        Array.Clear(Labels);
        _weights = new SampleWeights(tile, isNew, _model.Labels, _plan);
        _rows = new BlockRows(PaddedPlanes.Of(tile), _model.Predictors.Taps, lessLeft: true);
        _blocks = [.. Enumerable.Range(0, Labels.Length).Where(block => _weights[block, 0].ContainsAnyExcept(0f))];
    }

    private int[] Labels => _model.Labels.Labels;

    public TileModel Fit(CancellationToken cancellation)
    {
        Use(_model.Predictors);
        Refit(Batch(_blocks, BlocksPerFirstFit, turn: 0));
        Assign(_blocks);
        FitSpreads(_blocks);
        _weights.Weigh(_blocks, _model.Spreads);
        SplitByActivity();
        for (int round = 0; round < _plan.Rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] batch = Batch(_blocks, _plan.BlocksPerFit * _plan.Labels, round);
            if (round > 0)
            {
                Assign(batch);
                if (round == _plan.Rounds / 3)
                    FitSpreads(batch);
                _weights.Weigh(batch, _model.Spreads);
            }

            Refit(batch);
        }

        Assign(_blocks);
        FitSpreads(_blocks);
        DropUnusedLabels();
        return _model;
    }

    // An odd stride, so that it does not fall in step with the columns.
    private int[] Batch(int[] blocks, int wanted, int turn)
    {
        int stride = (blocks.Length / (wanted * _batchScale)) | 1;
        return [.. blocks.Where((_, i) => i % stride == turn % stride)];
    }

    private void SplitByActivity()
    {
        int[] blocks = [.. _blocks];
        Array.Sort(Array.ConvertAll(blocks, block => BlockKernel.MeanSpread(_weights[block, 0])), blocks);
        for (int rank = 0; rank < blocks.Length; rank++)
            Labels[blocks[rank]] = rank * _plan.Labels / blocks.Length;
        Use(_model.Predictors.Select(new int[_plan.Labels]));
    }

    private void Use(Predictors predictors)
    {
        _model = _model with { Predictors = predictors };
        _predictors = [.. Enumerable.Range(0, predictors.Count * _channels).Select(AsFloats)];
        _fits = Array.ConvertAll(_predictors, weights => new LeastSquares(weights.Length));
    }

    private void FitSpreads(int[] blocks)
    {
        if (_blocks.Length >= MinBlocksForSpread)
            _weights.FitSpreads(Batch(blocks, BlocksPerSpreadFit, turn: 0), _model.Spreads);
    }

    private void Assign(int[] blocks)
    {
        foreach (int block in blocks)
        {
            _rows.Load(block);
            Assign(block);
        }
    }

    /// <summary>Labels the loaded block. The predictors race channel by channel, and those far behind drop out.</summary>
    private void Assign(int block)
    {
        Span<float> costs = stackalloc float[_model.Predictors.Count];
        foreach (int neighbour in (ReadOnlySpan<int>)[_model.Labels.Left(block), _model.Labels.Above(block)])
        {
            if (neighbour != LabelMap.None)
                costs[neighbour] -= NeighbourBits;
        }

        int best = 0;
        for (int channel = 0; channel < _channels && costs.Length > 1; channel++)
        {
            float limit = channel == 0 ? float.MaxValue : costs[best] + _plan.RivalBits;
            for (int label = 0; label < costs.Length; label++)
                costs[label] += costs[label] < limit ? Bits(block, label, channel) : float.PositiveInfinity;
            for (int label = 0; label < costs.Length; label++)
                best = costs[label] < costs[best] ? label : best;
        }

        Labels[block] = best;
        for (int channel = 0; channel < _channels; channel++)
            _weights.Record(block, channel, Residuals(best, channel));
    }

    private float Bits(int block, int label, int channel) =>
        BitsPerLoss * BlockKernel.LogLoss(Residuals(label, channel), _weights[block, channel], 1 / Degrees);

    private Span<float> Residuals(int label, int channel)
    {
        BlockKernel.Residuals(_rows.Rows, _predictors[label * _channels + channel], _residuals);
        return _residuals;
    }

    private void Refit(int[] blocks)
    {
        foreach (int block in blocks)
        {
            _rows.Load(block);
            for (int channel = 0; channel < _channels; channel++)
            {
                Span<float> residuals = Residuals(Labels[block], channel);
                BlockKernel.Discount(_weights[block, channel], residuals, 1 / Degrees);
                _fits[Labels[block] * _channels + channel].Add(_rows.Rows, residuals);
            }
        }

        // A solution that is too large to store leaves its predictor as it was.
        double step = (double)(1 << _model.Predictors.Coarseness) / (1 << Predictors.FractionBits);
        for (int i = 0; i < _fits.Length; i++)
        {
            _model.Predictors.Set(i / _channels, i % _channels, _fits[i].SolveInSteps(step, RidgePerNeighbour * _plan.Pixels));
            _predictors[i] = AsFloats(i);
            _fits[i].Fade(Memory);
        }
    }

    private void DropUnusedLabels()
    {
        int[] used = [.. _blocks.Select(block => Labels[block]).Distinct().DefaultIfEmpty(0)];
        for (int block = 0; block < Labels.Length; block++)
            Labels[block] = Math.Max(0, Array.IndexOf(used, Labels[block]));
        _model = _model with { Predictors = _model.Predictors.Select(used) };
    }

    private float[] AsFloats(int index)
    {
        const float One = 1 << Predictors.FractionBits;
        (Predictors all, int label, int channel) = (_model.Predictors, index / _channels, index % _channels);
        return Array.ConvertAll(all.Taps[..all.TapCount(channel)], tap => all[label, channel][tap.Lane] / One);
    }
}
