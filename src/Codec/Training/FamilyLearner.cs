using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Training;

/// <summary>A <see cref="FlatFamily"/> in floating point.</summary>
internal sealed class FamilyLearner
{
    // The leading axes by which the first flats are told apart, and the most blocks that each needs for it.
    private const int FirstAxes = 48, FirstBlocks = 300;

    // A selector only has to shortlist, so more squares in a round are not worth their time.
    private const int MostSelections = 30_000;

    private readonly int _scale;
    private readonly FamilyShape _shape;
    private readonly AxisLearner _tail;
    private readonly ForecasterLearner _forecaster;
    private readonly PerceptronLearner _selector;

    public FamilyLearner(DictionaryShape shape, int scale, Random random)
    {
        (_scale, _shape) = (scale, shape.Families[scale]);
        Axes axes = Axes.At(scale);
        Flats = [.. Enumerable.Range(0, _shape.Flats.Length).Select(label => new FlatLearner(shape, scale, label))];
        _tail = new AxisLearner(axes.Count - _shape.Span, batch: 96);
        for (int axis = _shape.Span; axis < axes.Count; axis++)
            _tail.Start(axis - _shape.Span, axis, axes.Frequencies[axis].Band);
        _tail.Round();
        _forecaster = new ForecasterLearner(shape, scale, Flats, _tail, random);
        _selector = new PerceptronLearner(shape.SelectorInputs, shape.SelectorOutputs(scale), random, _shape.Hidden);
    }

    public FlatLearner[] Flats { get; }

    public FamilyShape Shape => _shape with { Flats = [.. Flats.Select(flat => flat.Shape)] };

    public IEnumerable<float[]> State =>
        [.. Flats.SelectMany(flat => flat.State), .. _tail.State, .. _forecaster.State, .. _selector.State];

    // Large squares are few, and need more steps from the same crops.
    private int BatchSize => _scale switch { 0 => 256, 1 => 128, _ => 64 };

    /// <summary>One job for each flat that has blocks. They may run at once.</summary>
    public IEnumerable<Action> ForEachFlat(Sample[] samples, Action<FlatLearner, BlockSample[]> job) =>
        samples.OfType<BlockSample>().GroupBy(block => block.Label)
            .Select(group => (Action)(() => job(Flats[group.Key], [.. group])));

    /// <summary>Makes every other flat a copy of the plain one, and deals its blocks out to them.</summary>
    public void Divide(Sample[] samples, int seed)
    {
        BlockSample[] blocks =
            [.. samples.OfType<BlockSample>().Where(block => block.HalfSteps.Length > 0).Take(FirstBlocks * Flats.Length)];
        int k = Math.Min(Flats.Length - 1, blocks.Length);
        foreach (FlatLearner flat in Flats.Skip(1))
            flat.CopyFrom(Flats[FlatFamily.Plain]);
        if (k == 0)
            return;
        Flats[FlatFamily.Plain].Place(blocks);
        foreach ((BlockSample block, int label) in blocks.Zip(FirstLabels.Of(blocks, FirstAxes, k, seed)))
            (block.Label, block.Chosen) = (label + 1, true);
    }

    public void Revive(Sample[] samples, int seed)
    {
        foreach ((int idle, int busy, BlockSample[] blocks) in Revival.Plan(samples.OfType<BlockSample>(), Flats.Length))
        {
            Flats[busy].Place(blocks);
            IReadOnlyList<int> halves = FirstLabels.Of(blocks, Revival.Axes, 2, seed);
            int smaller = 2 * halves.Sum() > blocks.Length ? 0 : 1;
            BlockSample[] moved = [.. blocks.Where((_, i) => halves[i] == smaller)];
            Flats[idle].CopyFrom(Flats[busy]);
            _forecaster.ShareLabel(busy, idle);
            _selector.ShareOutput(busy, idle);
            Flats[idle].Refit(moved, memory: 200, BasisFit.LeadingPca);
            foreach (BlockSample block in moved)
                block.Label = idle;
        }
    }

    public void LearnForecasts(Sample[] samples, Stage stage)
    {
        foreach (Sample[] batch in samples.Chunk(BatchSize))
            _forecaster.Learn(batch, stage);
    }

    public void LearnSelection(Sample[] samples, Stage stage)
    {
        foreach (Sample[] batch in samples.Where(sample => sample.Chosen).Take(MostSelections).Chunk(BatchSize))
        {
            for (int row = 0; row < batch.Length; row++)
                _selector.SetInputs(row, batch[row].SelectorInputs);
            _selector.Forward(batch.Length);
            for (int row = 0; row < batch.Length; row++)
            {
                ReadOnlySpan<float> odds = _selector.Outputs(row);
                Span<float> gradient = _selector.OutputGradient(row);
                if (batch[row] is BlockSample block)
                    PerceptronLearner.SoftmaxGradient(odds[..Flats.Length], block.Label, gradient);
                if (_scale > 0)
                    gradient[Flats.Length] = ForecasterLearner.SplitGradient(odds[Flats.Length], batch[row] is not BlockSample);
            }

            _selector.Descend(batch.Length, 2 * stage.PerceptronRate);
        }
    }

    /// <summary>Brings the rounded models in line with values that a checkpoint has replaced.</summary>
    public void Round()
    {
        _tail.Round();
        foreach (FlatLearner flat in Flats)
            flat.Levels.Round();
    }

    public void Write(DictionaryWriter writer)
    {
        _forecaster.Write(writer);
        _selector.Write(writer, spareBits: 4);
        writer.WriteModels(_tail.Models, significantBits: 1);
        foreach (FlatLearner flat in Flats)
            flat.Write(writer);
    }

    /// <param name="kept">For each scale, the parent's labels that the first flats come from. Any others start idle.</param>
    public void Read(DictionaryContent parent, int[][] kept)
    {
        FlatFamily family = parent.Families[_scale];
        int[] labels = [.. kept[_scale], .. Enumerable.Repeat(-1, Flats.Length - kept[_scale].Length)];
        _forecaster.Read(parent, kept);
        _selector.Read(family.Selector, parent.Shape.Version == 1 ? labels : [.. labels, family.Flats.Length]);
        AxisModel[] axes = [.. family.Flats[FlatFamily.Plain].HeadModels.Span[1..], .. family.TailModels.Span];
        _tail.Read(axes.AsSpan(_shape.Span));
        foreach ((FlatLearner flat, int label) in Flats.Zip(labels))
            flat.Read(family.Flats[Math.Max(label, FlatFamily.Plain)], axes);
    }
}
