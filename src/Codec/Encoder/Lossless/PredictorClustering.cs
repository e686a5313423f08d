using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>
/// Fits a tile's model. A linear predictor is a flat of codimension one among a sample and its neighbours, so this is the
/// loop of (ω,k)-means: assign each block to its cheapest predictor, refit each predictor to its blocks, repeat.
/// </summary>
internal sealed class PredictorClustering
{
    // Errors are taken to follow Student's t with this many degrees of freedom, so that outliers do not decide a fit.
    private const float Degrees = 8;

    // The t's own factor, (Degrees + 1) / 2, less a fifth because spreads adapt to a worse predictor.
    private const float BitsPerLoss = 3.6f;

    // About what a block saves by sharing a neighbour's label.
    private const float NeighbourBits = 2;

    // A predictor within this many bits of a block's best is its rival.
    private const float RivalBits = 8;

    // Weights are multiples of 1/64; finer ones cost more to store than they save.
    private const int Coarseness = Predictors.FractionBits - 6;

    // Pulls weights towards zero, where they are cheap to store. Few weights are large ones, so they get less.
    private const double RidgePerNeighbour = 3;

    // A spread's weights take about 25 bytes a channel.
    private const int MinBlocksForSpread = 40;
    private const int BlocksPerSpreadFit = 1500;

    private readonly int _channels;
    private readonly FitPlan _plan;
    private readonly SampleWeights _weights;
    private readonly BlockRows _rows;
    private readonly float[] _residuals = new float[BlockKernel.Size];
    private readonly ulong[] _rivals;
    private TileModel _model;
    private int[] _blocks = [];

    public PredictorClustering(TileSamples tile, bool[]? isNew, int effort)
    {
        _channels = tile.Channels;
        _plan = FitPlan.For(effort, (isNew?.AsSpan().Count(true) ?? tile.Values.Length) / _channels, _channels);
        _model = TileModel.Start(tile, new Predictors(_channels, count: 1, _plan.Pixels, Coarseness));
        Array.Clear(Labels);
        _rivals = new ulong[Labels.Length];
        _weights = new SampleWeights(tile, isNew, Labels.Length);
        _rows = new BlockRows(_weights.Around.Samples, _model.Predictors.Taps, lessLeft: true);
    }

    private int[] Labels => _model.Labels.Labels;

    public TileModel Fit(CancellationToken cancellation)
    {
        _weights.Measure(_model);
        _blocks = [.. Enumerable.Range(0, Labels.Length).Where(block => _weights[block, 0].ContainsAnyExcept(0f))];
        Refit(Sample(_plan.BlocksPerFit * 4, turn: 0));
        _weights.Measure(_model);
        if (_plan.Labels > 1)
            SplitByActivity();
        for (int round = 0; round < _plan.Rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            Refit(Sample(_plan.BlocksPerFit * _plan.Labels * (round == _plan.Rounds - 1 ? 4 : 1), round));
            Assign(afresh: round % _plan.AfreshEvery == 0);
            if (round == _plan.Rounds / 3 && _plan.Rounds > 2)
            {
                FitSpreads();
                _weights.Measure(_model);
            }
        }

        FitSpreads();
        DropUnusedLabels();
        return _model;
    }

    // An odd stride, so that it does not fall in step with the columns.
    private IEnumerable<int> Sample(int wanted, int turn)
    {
        int stride = (_blocks.Length / wanted) | 1;
        return _blocks.Where((_, i) => i % stride == turn % stride);
    }

    private void SplitByActivity()
    {
        double Activity(int block)
        {
            double sum = 0, count = 0;
            foreach (float weight in _weights[block, 0])
                (sum, count) = weight > 0 ? (sum + 1 / MathF.Sqrt(weight), count + 1) : (sum, count);
            return sum / count;
        }

        foreach ((int rank, int block) in _blocks.OrderBy(Activity).Index())
            Labels[block] = rank * _plan.Labels / _blocks.Length;
        _model = _model with { Predictors = _model.Predictors.Select(new int[_plan.Labels]) };
    }

    /// <param name="afresh">Whether to try every predictor, or only a block's rivals and its neighbours' predictors.</param>
    private void Assign(bool afresh)
    {
        float[][] predictors = PredictorsAsFloats();
        float[] costs = new float[_model.Predictors.Count];
        foreach (int block in _blocks)
        {
            Load(_rows, block);
            (int left, int above) = (_model.Labels.Left(block), _model.Labels.Above(block));
            for (int label = 0; label < costs.Length; label++)
            {
                int shared = (label == left ? 1 : 0) + (label == above ? 1 : 0);
                bool tried = afresh || shared > 0 || (_rivals[block] >> label & 1) != 0;
                costs[label] = tried ? Bits(block, predictors.AsSpan(label * _channels)) : float.PositiveInfinity;
                costs[label] -= shared * NeighbourBits;
            }

            float least = costs.Min();
            (Labels[block], _rivals[block]) = (Array.IndexOf(costs, least), 0);
            for (int label = 0; label < costs.Length; label++)
                _rivals[block] |= costs[label] < least + RivalBits ? 1UL << label : 0;
        }
    }

    /// <summary>What the loaded block costs under one predictor for each channel.</summary>
    private float Bits(int block, ReadOnlySpan<float[]> predictors)
    {
        float loss = 0;
        for (int channel = 0; channel < _channels; channel++)
        {
            BlockKernel.Residuals(_rows.Rows, predictors[channel], _residuals);
            loss += BlockKernel.LogLoss(_residuals, _weights[block, channel], 1 / Degrees);
        }

        return BitsPerLoss * loss;
    }

    private void Refit(IEnumerable<int> blocks)
    {
        float[][] predictors = PredictorsAsFloats();
        LeastSquares[] fits = [.. predictors.Select(weights => new LeastSquares(weights.Length))];
        foreach (int block in blocks)
        {
            Load(_rows, block);
            for (int channel = 0, i = Labels[block] * _channels; channel < _channels; channel++, i++)
            {
                BlockKernel.Residuals(_rows.Rows, predictors[i], _residuals);
                ReadOnlySpan<float> weights = _weights[block, channel];
                for (int k = 0; k < weights.Length; k++)
                    _residuals[k] = weights[k] * Degrees / (Degrees + weights[k] * _residuals[k] * _residuals[k]);
                fits[i].Add(_rows.Rows, _residuals);
            }
        }

        // A solution that is too large to store leaves its predictor as it was.
        const double Step = (double)(1 << Coarseness) / (1 << Predictors.FractionBits);
        for (int i = 0; i < fits.Length; i++)
            _model.Predictors.Set(i / _channels, i % _channels, fits[i].SolveInSteps(Step, RidgePerNeighbour * _plan.Pixels));
    }

    private void FitSpreads()
    {
        if (_blocks.Length < MinBlocksForSpread)
            return;
        _weights.Measure(_model);
        var errors = new BlockRows(_weights.Around.Errors, Neighbourhood.Taps(_channels, SpreadModel.Pixels), lessLeft: false);
        LeastSquares[] fits = [.. _model.Spreads.Select(spread => new LeastSquares(1 + spread.Taps.Length))];

        // The first row stays at one, for the floor.
        float[] rows = [.. Enumerable.Repeat(1f, BlockKernel.Size + errors.Rows.Length)];
        foreach (int block in Sample(BlocksPerSpreadFit, turn: 0))
        {
            Load(errors, block);
            errors.Rows.CopyTo(rows.AsSpan(BlockKernel.Size));
            for (int channel = 0; channel < _channels; channel++)
                fits[channel].Add(rows, _weights[block, channel]);
        }

        for (int channel = 0; channel < _channels; channel++)
            _model.Spreads[channel].Set(fits[channel].SolveNonNegative());
    }

    private void DropUnusedLabels()
    {
        int[] used = [.. _blocks.Select(block => Labels[block]).Distinct().DefaultIfEmpty(0)];
        for (int block = 0; block < Labels.Length; block++)
            Labels[block] = Math.Max(0, Array.IndexOf(used, Labels[block]));
        _model = _model with { Predictors = _model.Predictors.Select(used) };
    }

    private void Load(BlockRows rows, int block) =>
        rows.Load(block % _model.Labels.Columns * LabelMap.BlockSide, block / _model.Labels.Columns * LabelMap.BlockSide);

    private float[][] PredictorsAsFloats()
    {
        const float One = 1 << Predictors.FractionBits;
        Predictors all = _model.Predictors;
        float[] Floats(int label, int channel) =>
            [.. all.Taps.Take(all.TapCount(channel)).Select(tap => all[label, channel][tap.Lane] / One)];
        return [.. Enumerable.Range(0, all.Count * _channels).Select(i => Floats(i / _channels, i % _channels))];
    }
}
