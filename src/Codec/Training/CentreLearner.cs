using MathNet.Numerics.LinearAlgebra;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Training;

/// <summary>
/// The map from a block's predictors to its flat's centre, by recursive least squares on reweighted coordinates.
/// </summary>
internal sealed class CentreLearner
{
    private const int Head = StoredFlat.Head, Inputs = Forecast.PredictorCount;

    // A block counts for as much as its leading coordinates can pull.
    private const int LeadingAxes = 32;

    // Holds still the directions in which the predictors hardly vary, where large weights would round badly.
    private const float Damping = 1e-3f;

    // More damping, over the number of blocks seen, keeps a rare flat from learning its blocks by heart.
    private const float SmallSampleDamping = 8;

    // The running mean of the predictors' weighted products.
    private readonly float[] _curvature = new float[Inputs * Inputs];

    /// <summary>Starts with each hint as the guess of one leading coordinate.</summary>
    public CentreLearner()
    {
        for (int hint = 0; hint < Forecast.HintCount; hint++)
            Map[(Border.Length + hint) * Head + hint] = 1;
    }

    /// <summary>A row for each predictor.</summary>
    public float[] Map { get; } = new float[Inputs * Head];

    public IEnumerable<float[]> State => [Map, _curvature];

    /// <param name="batch">The flat's blocks.</param>
    /// <param name="basis">The flat's basis.</param>
    /// <param name="share">The blocks' share of all the evidence.</param>
    public void Refit(BlockBatch batch, BasisLearner basis, float share)
    {
        int count = batch.Count;
        float[] predictors = new float[count * Inputs], residuals = new float[count * Head], change = new float[Inputs * Head];
        for (int row = 0; row < count; row++)
            batch.Blocks[row].Predictors.CopyTo(predictors, row * Inputs);
        FloatMatrix.Multiply(Reweigh(batch, predictors, share), basis.Vectors, residuals, count, Head, Head);
        for (int at = 0; at < residuals.Length; at++)
            residuals[at] /= batch.Blocks[at / Head].Weights[at % Head];
        FloatMatrix.AddTransposedProduct(predictors, residuals, change, Inputs, count, Head);
        FloatVector.Scale(change, share / count);
        Solve(change, Damping + SmallSampleDamping * share / count);
        FloatVector.AddScaled(Map, change, 1);

        FloatMatrix.Multiply(predictors, change, residuals, count, Inputs, Head);
        for (int row = 0; row < count; row++)
            FloatVector.Multiply(residuals.AsSpan(row * Head), batch.Blocks[row].Weights, 1, residuals.AsSpan(row * Head, Head));
        float[] moves = new float[count * Head];
        FloatMatrix.Multiply(residuals, basis.Transposed(), moves, count, Head, Head);
        FloatVector.AddScaled(batch.Coordinates, moves, -1);
    }

    /// <summary>
    /// Takes the blocks into the curvature, and returns their pulled coordinates, scaled so that one curvature serves every axis.
    /// </summary>
    private float[] Reweigh(BlockBatch batch, float[] predictors, float share)
    {
        float[] pulls = batch.Pulls(), weighted = new float[predictors.Length], axisTotals = new float[Head];
        float total = 0;
        for (int row = 0; row < batch.Count; row++)
        {
            ReadOnlySpan<float> inputs = predictors.AsSpan(row * Inputs, Inputs), pull = pulls.AsSpan(row * Head, Head);
            float weight = 0, energy = FloatVector.Dot(inputs, inputs) + 1e-3f;
            foreach (float value in pull[..LeadingAxes])
                weight += value / LeadingAxes;
            total += weight * energy;
            FloatVector.AddScaled(axisTotals, pull, energy);
            FloatVector.AddScaled(weighted.AsSpan(row * Inputs, Inputs), inputs, weight * share / batch.Count);
        }

        bool first = _curvature[0] == 0;
        FloatVector.Scale(_curvature, 1 - share);
        FloatMatrix.AddTransposedProduct(predictors, weighted, _curvature, Inputs, batch.Count, Inputs);
        if (first)
            FloatVector.Scale(_curvature, 1 / share);
        for (int at = 0; at < pulls.Length; at++)
            pulls[at] *= batch.Coordinates[at] * Math.Min(total / axisTotals[at % Head], 4);
        return pulls;
    }

    private void Solve(float[] gradient, float damping)
    {
        Matrix<double> curvature = Matrix<double>.Build.Dense(Inputs, Inputs, (row, column) => _curvature[row * Inputs + column]);
        double ridge = damping * curvature.Trace() / Inputs + 1e-4;
        for (int i = 0; i < Inputs; i++)
            curvature[i, i] += ridge;
        Matrix<double> solution =
            curvature.Cholesky().Solve(Matrix<double>.Build.Dense(Inputs, Head, (row, column) => gradient[row * Head + column]));
        for (int at = 0; at < gradient.Length; at++)
            gradient[at] = (float)solution[at / Head, at % Head];
    }
}
