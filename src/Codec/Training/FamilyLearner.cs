using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Training;

/// <summary>A <see cref="FlatFamily"/> in floating point.</summary>
internal sealed class FamilyLearner
{
    private readonly int _scale;
    private readonly FlatLearner[] _flats;
    private readonly AxisLearner _tail;
    private readonly ForecasterLearner _forecaster;
    private readonly PerceptronLearner _selector;

    public FamilyLearner(int scale, IReadOnlyList<int> counts, Random random)
    {
        _scale = scale;
        Axes axes = Axes.At(scale);
        _flats = [.. Enumerable.Range(0, counts[scale]).Select(_ => new FlatLearner(axes))];
        _tail = new AxisLearner(axes.Count - StoredFlat.Head, batch: 96);
        for (int axis = StoredFlat.Head; axis < axes.Count; axis++)
            _tail.Start(axis - StoredFlat.Head, axis, axes.Frequencies[axis].Band);
        _tail.Round();
        _forecaster = new ForecasterLearner(scale, _flats, _tail, counts.Sum(), random);
        _selector = new PerceptronLearner(Shortlist.InputCount, _flats.Length, random);
    }

    public IEnumerable<float[]> State =>
        [.. _flats.SelectMany(flat => flat.State), .. _tail.State, .. _forecaster.State, .. _selector.State];

    // Large squares are few, and need more steps from the same crops.
    private int BatchSize => _scale switch { 0 => 256, 1 => 128, _ => 64 };

    /// <summary>Makes every other flat a copy of the plain one, and deals the blocks out to them.</summary>
    public void Divide(Sample[] samples, int seed)
    {
        BlockSample[] blocks = [.. samples.OfType<BlockSample>()];
        int k = Math.Min(_flats.Length - 1, blocks.Length);
        foreach (FlatLearner flat in _flats.Skip(1))
            flat.CopyFrom(_flats[FlatFamily.Plain]);
        if (k == 0)
            return;
        foreach ((BlockSample block, int label) in blocks.Zip(FirstLabels.Of(blocks, Axes.At(_scale), k, seed)))
            (block.Label, block.Chosen) = (label + 1, true);
    }

    public void Revive(Sample[] samples, int seed)
    {
        foreach ((int idle, int busy, BlockSample[] blocks) in Revival.Plan(samples.OfType<BlockSample>(), _flats.Length, seed))
        {
            // The idle flat's few blocks have coordinates in a basis that is about to go.
            foreach (BlockSample block in samples.OfType<BlockSample>().Where(block => block.Label == idle))
                Array.Clear(block.Coordinates);
            _flats[idle].CopyFrom(_flats[busy]);
            _forecaster.ShareLabel(busy, idle);
            _selector.ShareOutput(busy, idle);
            _flats[idle].Refit(blocks, memory: 200, BasisFit.LeadingPca);
            foreach (BlockSample block in blocks)
                block.Label = idle;
        }
    }

    public void LearnForecasts(Sample[] samples, Stage stage)
    {
        foreach (FlatLearner flat in _flats)
            flat.Prepare();
        foreach (Sample[] batch in samples.Chunk(BatchSize))
            _forecaster.Learn(batch, stage);
    }

    public void LearnSelection(Sample[] samples, Stage stage)
    {
        foreach (BlockSample[] batch in samples.OfType<BlockSample>().Where(block => block.Chosen).Chunk(BatchSize))
        {
            for (int row = 0; row < batch.Length; row++)
                _selector.SetInputs(row, batch[row].SelectorInputs);
            _selector.Forward(batch.Length);
            for (int row = 0; row < batch.Length; row++)
            {
                PerceptronLearner.SoftmaxGradient(
                    _selector.Outputs(row)[.._flats.Length], batch[row].Label, _selector.OutputGradient(row));
            }

            _selector.Descend(batch.Length, 2 * stage.PerceptronRate);
        }
    }

    /// <summary>One job for each flat. They may run at once.</summary>
    public IEnumerable<Action> Refits(Sample[] samples, Stage stage) =>
        samples.OfType<BlockSample>().GroupBy(block => block.Label).Select(group => (Action)(() =>
        {
            BlockSample[] blocks = [.. group];
            for (int pass = 0; pass < stage.Refits; pass++)
                _flats[group.Key].Refit(blocks, stage.Memory, group.Key == FlatFamily.Plain ? BasisFit.None : stage.Basis);
        }));

    /// <summary>Brings the rounded models in line with values that a checkpoint has replaced.</summary>
    public void Round()
    {
        _tail.Round();
        foreach (FlatLearner flat in _flats)
            flat.Levels.Round();
    }

    public void Write(DictionaryWriter writer)
    {
        _forecaster.Write(writer);
        _selector.Write(writer);
        writer.Write<AxisModel>(_tail.Models);
        foreach (FlatLearner flat in _flats)
            flat.Write(writer);
    }

    public void Read(FlatFamily family)
    {
        _forecaster.Read(family);
        _selector.Read(family.Selector);
        _tail.Read(family.TailModels.Span);
        foreach ((FlatLearner flat, StoredFlat stored) in _flats.Zip(family.Flats))
            flat.Read(stored);
    }
}
