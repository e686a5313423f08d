using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training;

/// <summary>The blocks of one flat as matrices, with a row for each block.</summary>
internal sealed class BlockBatch(IReadOnlyList<BlockSample> blocks)
{
    public IReadOnlyList<BlockSample> Blocks => blocks;

    public int Count => blocks.Count;

    public int Span => blocks[0].Point.Length;

    public float[] Coordinates { get; } = Stack(blocks, block => block.Coordinates);

    public float[] Predictors { get; } = Stack(blocks, block => block.Predictors);

    /// <summary>One row for each block.</summary>
    public static float[] Stack(IReadOnlyList<BlockSample> blocks, Func<BlockSample, float[]> row)
    {
        int length = row(blocks[0]).Length;
        float[] rows = GC.AllocateUninitializedArray<float>(blocks.Count * length);
        for (int i = 0; i < blocks.Count; i++)
            row(blocks[i]).CopyTo(rows, i * length);
        return rows;
    }

    /// <summary>The inverse of <see cref="Stack"/>.</summary>
    public void Deal(ReadOnlySpan<float> rows, Func<BlockSample, float[]> row)
    {
        for (int i = 0; i < Count; i++)
            rows.Slice(i * Span, Span).CopyTo(row(blocks[i]));
    }

    /// <summary>Each coordinate's <see cref="BlockSample.Pull"/>.</summary>
    public float[] Pulls()
    {
        float[] pulls = new float[Coordinates.Length];
        for (int row = 0; row < Count; row++)
            BlockSample.Pull(Coordinates.AsSpan(row * Span), blocks[row].Expected, pulls.AsSpan(row * Span, Span));
        return pulls;
    }

    /// <summary>Where a map from the predictors puts each block's centre, in the block's own steps.</summary>
    public float[] Centres(float[] map)
    {
        float[] centres = Rows.Product(Predictors, map, Span);
        for (int row = 0; row < Count; row++)
            FloatVector.Multiply(centres.AsSpan(row * Span), blocks[row].Weights, 1, centres.AsSpan(row * Span, Span));
        return centres;
    }
}
