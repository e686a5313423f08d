using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossy.OwnFlats;

/// <summary>
/// A Householder reflection that takes one axis to a flat's basis vector, and leaves the axes before it alone. However coarsely
/// its normal is rounded, it is still a reflection, so the basis stays orthonormal.
/// </summary>
internal sealed class Reflection
{
    public const int MaxEntry = 4095;

    private const int FactorBits = 16;

    private readonly long _energy;
    private float[]? _unitNormal;

    /// <param name="axis">The first axis that the normal has a part in.</param>
    /// <param name="normal">Its entries from that axis on. The first is positive.</param>
    public Reflection(int axis, int[] normal)
    {
        (Axis, Normal) = (axis, normal);
        foreach (int entry in normal)
            _energy += entry * entry;
    }

    public int Axis { get; }

    public int[] Normal { get; }

    public int End => Axis + Normal.Length;

    /// <summary>The vector's length stays under 2^28 and the normal's under 2^17, so no product passes 2^62.</summary>
    public void Apply(Span<int> vector)
    {
        ReadOnlySpan<int> normal = Normal;
        vector = vector.Slice(Axis, normal.Length);
        long dot = 0;
        for (int i = 0; i < normal.Length; i++)
            dot += (long)normal[i] * vector[i];
        long factor = (dot << (FactorBits + 1)) / _energy;
        for (int i = 0; i < normal.Length; i++)
            vector[i] -= (int)Fixed.RoundShift(factor * normal[i], FactorBits);
    }

    /// <summary>The same for the encoder, on a vector that reaches a multiple of 8 at or beyond <see cref="End"/>.</summary>
    public void Apply(Span<float> vector)
    {
        float[] unit = _unitNormal ??= UnitNormal();
        FloatVector.AddScaled(vector[..unit.Length], unit, -2 * FloatVector.Dot(unit, vector));
    }

    private float[] UnitNormal()
    {
        float[] unit = new float[Fixed.RoundUp(End, 8)];
        for (int i = 0; i < Normal.Length; i++)
            unit[Axis + i] = (float)(Normal[i] / Math.Sqrt(_energy));
        return unit;
    }
}
