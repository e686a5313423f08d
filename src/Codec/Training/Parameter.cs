using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training;

/// <summary>Numbers that are learned by gradient descent, with Adam's running moments.</summary>
internal sealed class Parameter(int length)
{
    private readonly float[] _means = new float[length], _squares = new float[length], _steps = new float[1];

    public float[] Values { get; } = new float[length];

    public float[] Gradient { get; } = new float[length];

    /// <summary>All that a checkpoint must hold.</summary>
    public IEnumerable<float[]> State => [Values, Gradient, _means, _squares, _steps];

    public void Randomise(Random random, double deviation)
    {
        for (int i = 0; i < Values.Length; i++)
            Values[i] = (float)((random.NextDouble() - 0.5) * Math.Sqrt(12) * deviation);
    }

    /// <summary>Moves each value by about <paramref name="rate"/>, and clears the gradient.</summary>
    public void Descend(float rate, float floor = 1e-4f, float decay = 0)
    {
        AdamKernel.Normalise(Gradient, _means, _squares, floor);
        rate = WarmedUp(rate);
        if (decay > 0)
            FloatVector.Scale(Values, 1 - rate * decay);
        FloatVector.AddScaled(Values, Gradient, -rate);
        Gradient.AsSpan().Clear();
    }

    /// <summary>Changes each value by about <paramref name="rate"/> of itself, so that it stays positive.</summary>
    public void DescendInProportion(float rate, float floor)
    {
        FloatVector.Multiply(Gradient, Values, 1, Gradient);
        AdamKernel.Normalise(Gradient, _means, _squares, floor);
        FloatVector.Multiply(Gradient, Values, 1, Gradient);
        FloatVector.AddScaled(Values, Gradient, -WarmedUp(rate));
        Gradient.AsSpan().Clear();
    }

    // The moments start at zero, so the first steps would be too long.
    private float WarmedUp(float rate) =>
        rate * Math.Min(++_steps[0] / 20, 1) * MathF.Sqrt(1 - MathF.Pow(1 - AdamKernel.SquareRate, _steps[0]));
}
