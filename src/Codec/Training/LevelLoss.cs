using System.Runtime.Intrinsics;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Training;

/// <summary>
/// Runs a block's levels through its <see cref="LevelState"/> in floating point, and then back again for the gradients.
/// Smooth distributions stand in for the tables, which are counted afterwards.
/// </summary>
internal sealed class LevelLoss
{
    /// <summary>The odds of another level are the model's reading to this power.</summary>
    public const float MoreExponent = 1.25f;

    // Sizes are taken to be negative binomial, of this shape.
    private const float Shape = 2;

    // The odds of another level after one larger than a step, as a multiple of those after a smaller one.
    private const float LargeLevelOdds = 2;

    // The most that one surprising level may pull.
    private const float MaxPull = 8;

    private readonly Vector256<float>[] _states = new Vector256<float>[2 * (Axes.MaxCount + 1)];

    /// <summary>Adds the block's gradients to the two learners, and fills its <see cref="BlockSample.Expected"/>.</summary>
    /// <param name="block">The block.</param>
    /// <param name="head">The models of its flat's leading axes.</param>
    /// <param name="tail">The models of the other axes.</param>
    /// <param name="outputs">The perceptron's outputs for the initial state.</param>
    /// <param name="gradient">Receives their gradient.</param>
    public void Learn(BlockSample block, AxisLearner head, AxisLearner tail, ReadOnlySpan<float> outputs, Span<float> gradient)
    {
        short[] sizes = block.HalfSteps;
        Span<float> initial = stackalloc float[LevelState.Length];
        for (int r = 0; r < initial.Length; r++)
            initial[r] = MathF.Exp(Nats.PerBit * Math.Clamp(outputs[r] + (float)Forecast.StateOffset / Fixed.Octave, -10, 8));
        FloatVector.Lanes(initial).CopyTo(_states);
        for (int axis = 0; axis < sizes.Length; axis++)
        {
            ReadOnlySpan<Vector256<float>> row =
                FloatVector.Lanes(axis < block.Dimension ? head.Row(axis + 1) : tail.Row(axis - block.Dimension));
            for (int half = 0; half < 2; half++)
            {
                Vector256<float> kept = _states[2 * axis + half] * (Vector256<float>.One - row[4 + half]);
                _states[2 * axis + 2 + half] = kept + row[6 + half] * (sizes[axis] / 2f) + Vector256.Create(1e-7f);
            }
        }

        Span<Vector256<float>> back = FloatVector.Lanes(gradient[..LevelState.Length]);
        for (int axis = sizes.Length - 1; axis >= 0; axis--)
        {
            (AxisLearner learner, int index) = axis < block.Dimension ? (head, axis + 1) : (tail, axis - block.Dimension);
            float expected = StepBack(learner, index, axis, sizes[axis] / 2f, back);
            if (axis < block.Dimension)
                block.Expected[axis] = expected;
            if (sizes[axis] != 0)
                LearnFlag(learner, index, axis, sizes[axis] > 2 ? LargeLevelOdds : 1, axis + 1 < sizes.Length, back);
        }

        LearnFlag(head, 0, 0, 1, sizes.Length > 0, back);
        for (int r = 0; r < initial.Length; r++)
        {
            // Past the state's range an output changes nothing, so it is only drawn back.
            gradient[r] = gradient[r] * initial[r] * Nats.PerBit + 0.01f * (outputs[r] - Math.Clamp(outputs[r], -8, 10));
        }
    }

    private float StepBack(AxisLearner learner, int index, int axis, float size, Span<Vector256<float>> back)
    {
        ReadOnlySpan<Vector256<float>> row = FloatVector.Lanes(learner.Row(index)), state = _states.AsSpan(2 * axis, 2);
        Span<Vector256<float>> gradient = FloatVector.Lanes(learner.Gradient(index));
        float expected = Vector256.Sum(row[0] * state[0] + row[1] * state[1]) + 1e-4f;
        float slope = float.MaxNative((expected - size) / (1 + expected / Shape), -MaxPull) / expected;
        for (int half = 0; half < 2; half++)
        {
            gradient[half] += state[half] * slope;
            gradient[4 + half] -= back[half] * state[half];
            gradient[6 + half] += back[half] * size;
            back[half] = back[half] * (Vector256<float>.One - row[4 + half]) + row[half] * slope + Vector256.Create(1e-15f);
        }

        return expected;
    }

    private void LearnFlag(AxisLearner learner, int index, int axis, float factor, bool more, Span<Vector256<float>> back)
    {
        ReadOnlySpan<Vector256<float>> row = FloatVector.Lanes(learner.Row(index)), state = _states.AsSpan(2 * axis, 2);
        Span<Vector256<float>> gradient = FloatVector.Lanes(learner.Gradient(index));
        float reading = Vector256.Sum(row[2] * state[0] + row[3] * state[1]) + 1e-4f;
        float odds = factor * MathF.Pow(reading, MoreExponent);
        float slope = MoreExponent * (odds / (1 + odds) - (more ? 1 : 0)) / reading;
        for (int half = 0; half < 2; half++)
        {
            gradient[2 + half] += state[half] * slope;
            back[half] += row[2 + half] * slope;
        }
    }
}
