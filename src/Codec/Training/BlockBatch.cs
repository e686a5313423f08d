using OmegaK.Codec.Dictionaries;

namespace OmegaK.Codec.Training;

/// <summary>The blocks of one flat as matrices, with a row for each block.</summary>
internal sealed class BlockBatch
{
    private const int Head = StoredFlat.Head;

    public BlockBatch(IReadOnlyList<BlockSample> blocks)
    {
        Blocks = blocks;
        Coordinates = new float[Count * Head];
        for (int row = 0; row < Count; row++)
            blocks[row].Coordinates.CopyTo(Coordinates, row * Head);
    }

    public IReadOnlyList<BlockSample> Blocks { get; }

    public int Count => Blocks.Count;

    public float[] Coordinates { get; }

    /// <summary>Each coordinate's <see cref="BlockSample.Pull"/>.</summary>
    public float[] Pulls()
    {
        float[] pulls = new float[Coordinates.Length];
        for (int row = 0; row < Count; row++)
        {
            float[] expected = Blocks[row].Expected;
            for (int axis = 0; axis < Head; axis++)
                pulls[row * Head + axis] = BlockSample.Pull(Coordinates[row * Head + axis], expected[axis]);
        }

        return pulls;
    }

    public void WriteBack()
    {
        for (int row = 0; row < Count; row++)
            Coordinates.AsSpan(row * Head, Head).CopyTo(Blocks[row].Coordinates);
    }
}
