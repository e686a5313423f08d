using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Training;

/// <summary>A <see cref="StoredFlat"/> in floating point, refitted to the blocks that choose it.</summary>
internal sealed class FlatLearner
{
    private const int Head = StoredFlat.Head;

    private readonly CentreLearner _centre = new();
    private readonly BasisLearner _basis = new();

    public FlatLearner(Axes axes)
    {
        for (int axis = -1; axis < Head; axis++)
            Levels.Start(axis + 1, axis, axis < 0 ? 0 : axes.Frequencies[axis].Band);
        Levels.Round();
    }

    /// <summary>The model of the opening flag, then those of the leading axes.</summary>
    public AxisLearner Levels { get; } = new(Head + 1, batch: 48);

    /// <summary>How the centre's coordinates change with each hint, as of the last <see cref="Prepare"/>.</summary>
    public float[] HintSlopes { get; } = new float[Forecast.HintCount * Head];

    public IEnumerable<float[]> State => [.. _centre.State, .. _basis.State, .. Levels.State];

    public void Prepare() =>
        FloatMatrix.Multiply(
            _centre.Map.AsSpan(Border.Length * Head), _basis.Transposed(), HintSlopes, Forecast.HintCount, Head, Head);

    /// <summary>Moves the flat toward its blocks, and updates their coordinates to match.</summary>
    /// <param name="blocks">The blocks that chose it.</param>
    /// <param name="memory">How many earlier blocks count against them.</param>
    /// <param name="fit">What happens to the basis.</param>
    public void Refit(IReadOnlyList<BlockSample> blocks, float memory, BasisFit fit)
    {
        if (blocks.Count == 0)
            return;
        var batch = new BlockBatch(blocks);
        float share = blocks.Count / (blocks.Count + memory);
        _centre.Refit(batch, _basis, share);
        if (fit == BasisFit.Polish)
            _basis.Polish(batch, share);
        else if (fit != BasisFit.None)
            CarryLevelsThrough(_basis.FitPca(batch, share, fit == BasisFit.Pca ? Head : Revival.Axes));
        batch.WriteBack();
    }

    public void CopyFrom(FlatLearner parent)
    {
        foreach ((float[] source, float[] target) in parent.State.Zip(State))
            source.CopyTo(target, 0);
        Levels.Round();
    }

    public void Write(DictionaryWriter writer)
    {
        writer.WriteLayer(_centre.Map, [], Head);
        _basis.Write(writer);

        // The opening flag comes before any level, so it changes nothing.
        AxisModel opening = Levels.Models[0] with { Decays = default, Gains = default };
        writer.Write<AxisModel>([opening, .. Levels.Models.AsSpan(1)]);
    }

    public void Read(StoredFlat flat)
    {
        DictionaryWriter.ReadLayer(flat.CentreMap, _centre.Map, []);
        _basis.Read(flat.Basis.Span);
        Levels.Read(flat.HeadModels.Span);
    }

    /// <summary>Gives each new axis the models of the old ones, in the shares that it is made of them.</summary>
    private void CarryLevelsThrough(float[] rotation)
    {
        Span<float> rows = Levels.Values.AsSpan(AxisLearner.RowLength);
        FloatVector.Multiply(rotation, rotation, 1, rotation);
        FloatMatrix.Multiply(rotation, rows.ToArray(), rows, Head, Head, AxisLearner.RowLength);
        Levels.Round();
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
