using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Training;

/// <summary>
/// The map from a block's predictors to its flat's centre, by recursive least squares on reweighted coordinates. What ships is
/// its part along the principal axes of the centres that it gives, which is the best map of that rank.
/// </summary>
internal sealed class CentreLearner
{
    private const int MaxRank = DictionaryShape.MaxRank, Inputs = DictionaryShape.Predictors;

    // A block counts for as much as its leading coordinates can pull.
    private const int LeadingAxes = 32;

    // Holds still the directions in which the predictors hardly vary, where large weights would round badly.
    private const float Damping = 1e-3f;

    // More damping, over the number of blocks seen, keeps a rare flat from learning its blocks by heart.
    private const float SmallSampleDamping = 8;

    // The first blocks have not shown every way in which predictors vary. It is as if this many more varied in all of them.
    private const float Doubt = 2;

    // A move is stored in this many units of a point, to fit 16 bits.
    private const float MoveUnit = 4;

    private readonly int _span;

    // The running mean of the predictors' weighted products, and the centres' principal axes, one to a row.
    private readonly float[] _curvature, _directions;

    /// <summary>Starts with each hint as the guess of one leading coordinate.</summary>
    public CentreLearner(int span)
    {
        (_span, Map) = (span, new float[Inputs * span]);
        (_curvature, _directions) = (new float[Inputs * Inputs], Rows.Identity(MaxRank, span));
        for (int hint = 0; hint < Forecast.HintCount; hint++)
            Map[(Border.Length + hint) * span + hint] = 1;
    }

    /// <summary>A row for each predictor.</summary>
    public float[] Map { get; }

    /// <summary>The error that dropping each of the centre's directions would add to a block.</summary>
    public float[] Eigenvalues { get; } = new float[MaxRank];

    public IEnumerable<float[]> State => [Map, Eigenvalues, _curvature, _directions];

    /// <param name="batch">The flat's blocks.</param>
    /// <param name="basis">The flat's basis.</param>
    /// <param name="share">The blocks' share of all the evidence.</param>
    public void Refit(BlockBatch batch, BasisLearner basis, float share)
    {
        bool isFirst = _curvature[0] == 0;
        float[] residuals = Rows.Product(Reweigh(batch, share), basis.Vectors, _span), change = new float[Map.Length];
        for (int row = 0; row < batch.Count; row++)
            FloatVector.Divide(residuals.AsSpan(row * _span, _span), batch.Blocks[row].Weights);
        FloatMatrix.AddTransposedProduct(batch.Predictors, residuals, change, Inputs, batch.Count, _span);
        FloatVector.Scale(change, share / batch.Count);
        float mean = Rows.MeanOfDiagonal(_curvature, Inputs);
        for (int i = 0; i < Inputs && isFirst; i++)
            _curvature[i * Inputs + i] += mean * Doubt / batch.Count;
        Rows.Solve(_curvature, Inputs, (Damping + SmallSampleDamping * share / batch.Count) * mean + 1e-4f, change);
        FloatVector.AddScaled(Map, change, 1);
        FloatVector.AddScaled(batch.Coordinates, Rows.Product(batch.Centres(change), basis.Transposed(), _span), -1);
        FindDirections(_curvature, isFirst ? 4 : 1);
    }

    public void Write(DictionaryWriter writer, int rank)
    {
        int padded = Fixed.RoundUp(rank, ByteMatrix.HalfGroup);
        float[] directions = new float[padded * _span];
        _directions.AsSpan(0, rank * _span).CopyTo(directions);
        float[] moves = Rows.Product(Map, Rows.Transposed(directions, _span), padded);
        FloatVector.Scale(moves, 1 / MoveUnit);
        FloatVector.Scale(directions, MoveUnit);
        writer.WriteLayer(moves, [], padded, new ShapedRounding(_curvature, Inputs), spareBits: 1);
        writer.WriteLayer(directions.AsSpan(0, rank * _span), [], _span);
    }

    /// <summary>Takes a flat's map, as far as it fits the span.</summary>
    public void Read(StoredFlat flat)
    {
        float[] map = DictionaryWriter.ReadLayer(flat.CentreMap).Weights;
        if (flat.Moves is { } moves)
        {
            Array.Resize(ref map, moves.Outputs * flat.Span);
            map = Rows.Product(DictionaryWriter.ReadLayer(moves).Weights, map, flat.Span);
        }

        Array.Clear(Map);
        for (int input = 0; input < Inputs; input++)
            map.AsSpan(input * flat.Span, Math.Min(_span, flat.Span)).CopyTo(Map.AsSpan(input * _span));
        FindDirections(Rows.Identity(Inputs, Inputs), iterations: 3);
        Array.Clear(Eigenvalues);
    }

    /// <summary>Subspace iteration on the centres' covariance, which is Mapᵀ × curvature × Map.</summary>
    private void FindDirections(float[] curvature, int iterations)
    {
        float[] transposed = Rows.Transposed(Map, _span);
        for (; iterations > 0; iterations--)
        {
            float[] next =
                Rows.Product(Rows.Product(Rows.Product(_directions, transposed, Inputs), curvature, Inputs), Map, _span);

            // A direction in which the centre never moves keeps its place.
            FloatVector.AddScaled(next, _directions, 1e-6f);
            for (int i = 0; i < MaxRank; i++)
                Eigenvalues[i] = Rows.Orthonormalise(next.AsSpan(i * _span, _span), next.AsSpan(0, i * _span));
            next.CopyTo(_directions, 0);
        }
    }

    /// <summary>
    /// Takes the blocks into the curvature, and returns their pulled coordinates, scaled so that one curvature serves every axis.
    /// </summary>
    private float[] Reweigh(BlockBatch batch, float share)
    {
        float[] pulls = batch.Pulls(), weighted = new float[batch.Predictors.Length], scales = new float[_span];
        float total = 0, fresh = _curvature[0] == 0 ? 1 : share;
        for (int row = 0; row < batch.Count; row++)
        {
            ReadOnlySpan<float> inputs = batch.Predictors.AsSpan(row * Inputs, Inputs), pull = pulls.AsSpan(row * _span, _span);
            float weight = 0, energy = FloatVector.Dot(inputs, inputs) + 1e-3f;
            foreach (float value in pull[..LeadingAxes])
                weight += value / LeadingAxes;
            total += weight * energy;
            FloatVector.AddScaled(scales, pull, energy);
            FloatVector.AddScaled(weighted.AsSpan(row * Inputs, Inputs), inputs, weight * fresh / batch.Count);
        }

        FloatVector.Scale(_curvature, 1 - fresh);
        FloatMatrix.AddTransposedProduct(batch.Predictors, weighted, _curvature, Inputs, batch.Count, Inputs);
        foreach (ref float scale in scales.AsSpan())
            scale = Math.Min(total / scale, 4);
        FloatVector.Multiply(pulls, batch.Coordinates, 1, pulls);
        for (int at = 0; at < pulls.Length; at += _span)
            FloatVector.Multiply(pulls.AsSpan(at), scales, 1, pulls.AsSpan(at, _span));
        return pulls;
    }
}
