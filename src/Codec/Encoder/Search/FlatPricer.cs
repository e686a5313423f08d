using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.OwnFlats;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>Quantises one block on own flats, and keeps the least distortion + λ × bits, in steps squared.</summary>
internal sealed class FlatPricer(TrellisKernel trellis, float lambda)
{
    private const int Finalists = 2;

    private readonly float[] _coordinates = new float[Axes.MaxCount];
    private short[] _levels = new short[Axes.MaxCount], _trial = new short[Axes.MaxCount];
    private int _levelCount;
    private float _lambda;

    /// <summary>The cheapest flat so far, or -1 if none has come under the cost that it had to beat.</summary>
    public int Best { get; private set; }

    public float Cost { get; private set; }

    public ReadOnlySpan<short> Levels => _levels.AsSpan(0, _levelCount);

    public void Begin(float costToBeat, float weight = 1) => (Best, Cost, _lambda) = (-1, costToBeat, lambda / weight);

    /// <summary>Tries the few of some flats on which the block looks sparsest.</summary>
    public void TrySparsest(BlockPoint block, ReadOnlySpan<OwnFlat> flats, ReadOnlySpan<int> candidates)
    {
        Span<(float Bits, int Flat)> ranked = stackalloc (float, int)[candidates.Length];
        int span = 0;
        foreach (int flat in candidates)
            span = Math.Max(span, flats[flat].Span);
        for (int i = 0; i < ranked.Length; i++)
        {
            OwnFlat flat = flats[candidates[i]];
            ranked[i] = (BlockPoint.GuessBits(Project(block, flat, span)) + flat.Record.LabelBits, candidates[i]);
        }

        ranked.Sort();
        foreach ((_, int flat) in ranked[..Math.Min(Finalists, ranked.Length)])
            Try(block, flats, flat);
    }

    public void Try(BlockPoint block, ReadOnlySpan<OwnFlat> flats, int index)
    {
        OwnFlat flat = flats[index];
        ReadOnlySpan<float> coordinates = Project(block, flat, block.Coordinates.Length);
        float cost = block.Lost + _lambda * flat.Record.LabelBits;
        int reach = coordinates.Length;
        for (; reach > 0 && Math.Abs(coordinates[reach - 1]) < CostGuess.SmallestLast; reach--)
            cost += coordinates[reach - 1] * coordinates[reach - 1];
        if (cost >= Cost)
            return;
        (float pathCost, int count, _) =
            trellis.Search(coordinates[..reach], flat.Model, block.State, _lambda, float.PositiveInfinity, _trial);
        cost += pathCost;
        if (cost >= Cost)
            return;
        for (int axis = 0; axis < count; axis++)
            _trial[axis] *= (short)(coordinates[axis] < 0 ? -1 : 1);
        (Cost, Best, _levelCount, _levels, _trial) = (cost, index, count, _trial, _levels);
    }

    private ReadOnlySpan<float> Project(BlockPoint block, OwnFlat flat, int axes)
    {
        Span<float> coordinates = _coordinates.AsSpan(0, axes);
        block.Coordinates.AsSpan(0, axes).CopyTo(coordinates);
        FloatVector.AddScaled(coordinates, flat.WeightedCentre, -1 / block.Step);
        flat.Turn(coordinates);
        return coordinates;
    }
}
