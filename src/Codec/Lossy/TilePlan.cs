using System.Runtime.InteropServices;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy;

/// <summary>The encoder's choices for a tile: its steps, and the blocks of each row of root squares.</summary>
internal sealed record TilePlan(StepMap Steps, RowPlan[] Rows);

/// <summary>A leaf of the quadtree, and where its levels lie in its <see cref="RowPlan"/>.</summary>
internal readonly record struct PlannedBlock(Square Square, int Label, int FirstLevel, int LevelCount);

/// <summary>The blocks of one row of root squares, in coding order.</summary>
internal sealed class RowPlan
{
    private readonly List<PlannedBlock> _blocks = [];
    private readonly List<short> _levels = [];

    public int Count => _blocks.Count;

    public PlannedBlock this[int index] => _blocks[index];

    public ReadOnlySpan<short> Levels(PlannedBlock block) =>
        CollectionsMarshal.AsSpan(_levels).Slice(block.FirstLevel, block.LevelCount);

    public void Add(Square square, int label, ReadOnlySpan<short> levels)
    {
        _blocks.Add(new PlannedBlock(square, label, _levels.Count, levels.Length));
        _levels.AddRange(levels);
    }

    /// <summary>Takes back all but the first <paramref name="count"/> blocks.</summary>
    public void Truncate(int count)
    {
        if (count == _blocks.Count)
            return;
        CollectionsMarshal.SetCount(_levels, _blocks[count].FirstLevel);
        CollectionsMarshal.SetCount(_blocks, count);
    }
}
