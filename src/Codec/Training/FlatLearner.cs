using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Training;

/// <summary>A <see cref="StoredFlat"/> in floating point, refitted to the blocks that choose it.</summary>
internal sealed class FlatLearner
{
    private readonly Axes _axes;
    private readonly int _span;
    private readonly bool _isPlain;

    // The flat's dimension, its rank, and the running mean of its blocks in a round.
    private readonly float[] _numbers;

    public FlatLearner(DictionaryShape shape, int scale, int label)
    {
        (_axes, _span, _isPlain) = (Axes.At(scale), shape.Families[scale].Span, label == FlatFamily.Plain);
        (Centre, Basis, Levels) = (new(_span), new(_span), new(_span + 1, batch: 48));
        _numbers = [shape.Families[scale].Flats[label].Dimension, shape.Families[scale].Flats[label].Rank, 0];
        for (int axis = -1; axis < _span; axis++)
            Levels.Start(axis + 1, axis, axis < 0 ? 0 : _axes.Frequencies[axis].Band);
        Levels.Round();
    }

    public CentreLearner Centre { get; }

    public BasisLearner Basis { get; }

    /// <summary>The model of the opening flag, then those of the basis vectors.</summary>
    public AxisLearner Levels { get; }

    /// <summary>How much of it ships. The plain flat has all its span.</summary>
    public FlatShape Shape
    {
        get => new((int)_numbers[0], (int)_numbers[1]);
        set => (_numbers[0], _numbers[1]) = (_isPlain ? _span : value.Dimension, value.Rank);
    }

    /// <summary>About how many blocks choose it in a round. It is 0 until it has been refitted.</summary>
    public float Load => _numbers[2];

    /// <summary>The flat that it was read from, if that has its shape. It ships unchanged until it has been refitted.</summary>
    public StoredFlat? Inherited { get; set; }

    /// <summary>How the centre's coordinates change with each hint, as of the last <see cref="Place"/>.</summary>
    public float[] HintSlopes { get; private set; } = [];

    public IEnumerable<float[]> State => [_numbers, .. Centre.State, .. Basis.State, .. Levels.State];

    /// <summary>Gives blocks their coordinates on this flat, and says how those change with the colour turn.</summary>
    public void Place(IReadOnlyList<BlockSample> blocks)
    {
        var batch = new BlockBatch(blocks);
        float[] residuals = BlockBatch.Stack(blocks, block => block.Point), axes = Basis.Transposed();
        FloatVector.AddScaled(residuals, batch.Centres(Centre.Map), -1);
        batch.Deal(Rows.Product(residuals, axes, _span), block => block.Coordinates);
        batch.Deal(Rows.Product(Turned(blocks, residuals, plane: 1), axes, _span), block => block.TurnSlopes[0]);
        batch.Deal(Rows.Product(Turned(blocks, residuals, plane: 2), axes, _span), block => block.TurnSlopes[1]);
        HintSlopes = Rows.Product(Centre.Map.AsSpan(Border.Length * _span, Forecast.HintCount * _span), axes, _span);
    }

    /// <summary>Moves the flat toward blocks that have been placed on it.</summary>
    /// <param name="blocks">The blocks that chose it.</param>
    /// <param name="memory">How many earlier blocks count against them.</param>
    /// <param name="fit">What happens to the basis.</param>
    /// <param name="passes">How many steps to take.</param>
    public void Refit(IReadOnlyList<BlockSample> blocks, float memory, BasisFit fit, int passes = 1)
    {
        var batch = new BlockBatch(blocks);
        float share = blocks.Count / (blocks.Count + memory);
        for (int pass = 0; pass < passes; pass++)
        {
            Centre.Refit(batch, Basis, share);
            if (_isPlain)
                continue;
            if (fit == BasisFit.Polish)
                Basis.Polish(batch, share);
            else if (fit != BasisFit.None)
                CarryLevelsThrough(Basis.FitPca(batch, share, fit == BasisFit.Pca ? _span : Revival.Axes));
        }

        _numbers[2] = Load == 0 ? blocks.Count : float.Lerp(Load, blocks.Count, 0.2f);
        Basis.Measure(batch, Math.Max(share, 0.05f));
        Levels.Round();
    }

    public void CopyFrom(FlatLearner parent)
    {
        foreach ((float[] source, float[] target) in parent.State.Zip(State))
            source.CopyTo(target, 0);
        Levels.Round();
    }

    public void Write(DictionaryWriter writer)
    {
        if (Load == 0 && Inherited is { } old && Shape == new FlatShape(old.Dimension, old.Rank))
        {
            writer.Write(old.Bytes.Span);
            return;
        }

        Centre.Write(writer, Shape.Rank);
        if (!_isPlain)
            Basis.Write(writer, Shape.Dimension);

        // The opening flag comes before any level, so it changes nothing.
        AxisModel opening = Levels.Models[0] with { Decays = default, Gains = default };
        writer.WriteModels([opening, .. Levels.Models.AsSpan(1, Shape.Dimension)], significantBits: 3);
    }

    /// <param name="axes">The model of each of the DCT's axes, for the vectors that the flat lacks.</param>
    public void Read(StoredFlat flat, ReadOnlySpan<AxisModel> axes)
    {
        Centre.Read(flat);
        if (!_isPlain)
            Basis.Read(flat);
        int own = Math.Min(flat.Dimension, _span);
        Levels.Read([.. flat.HeadModels.Span[..(own + 1)], .. axes[own.._span]]);
        Inherited = flat.Span == _span && flat.IsPlain == _isPlain ? flat : null;
    }

    /// <summary>How residuals change as luma is turned toward a chroma plane.</summary>
    private float[] Turned(IReadOnlyList<BlockSample> blocks, float[] residuals, int plane)
    {
        float[] changes = new float[residuals.Length];
        for (int row = 0, at = 0; row < blocks.Count; row++, at += _span)
        {
            float[] weights = blocks[row].Weights;
            foreach (ColourTriple triple in _axes.Triples)
            {
                int luma = triple.Luma, chroma = triple[plane];
                if (chroma >= _span)
                    break;
                changes[at + luma] = residuals[at + chroma] * weights[luma] / weights[chroma];
                changes[at + chroma] = -residuals[at + luma] * weights[chroma] / weights[luma];
            }
        }

        return changes;
    }

    /// <summary>Gives each new axis the models of the old ones, in the shares that it is made of them.</summary>
    private void CarryLevelsThrough(float[] rotation)
    {
        Span<float> rows = Levels.Values.AsSpan(AxisLearner.RowLength);
        FloatVector.Multiply(rotation, rotation, 1, rotation);
        Rows.Product(rotation, rows, AxisLearner.RowLength).CopyTo(rows);
    }
}

/// <summary>How a round changes a flat's basis.</summary>
internal enum BasisFit
{
    /// <summary>It stays as it is.</summary>
    None,

    /// <summary>It becomes the principal axes of the flat's blocks, as in (ω,k)-means.</summary>
    Pca,

    /// <summary>The same among its leading axes alone, which keeps what polishing has done for the rest.</summary>
    LeadingPca,

    /// <summary>It turns a little, to where its levels cost less.</summary>
    Polish,
}
