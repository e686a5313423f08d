using OmegaK.Codec.Lossy.OwnFlats;

namespace OmegaK.Codec.Encoder.OwnFlats;

/// <summary>Turns a cluster's leading eigenvectors into reflections, each as precise as the energy along it repays.</summary>
internal static class BasisRounding
{
    // An error e in a vector strays e × √eigenvalue steps in each block, so its precision follows √(blocks × eigenvalue).
    private const double PivotPerStep = 0.85;

    private const int LeastPivot = 4;

    /// <param name="vectors">The eigenvectors, of any length. They are overwritten.</param>
    /// <param name="eigenvalues">In steps squared.</param>
    /// <param name="blocks">How many blocks the cluster has.</param>
    public static Reflection[] Round(float[][] vectors, IReadOnlyList<double> eigenvalues, double blocks)
    {
        var basis = new Reflection[vectors.Length];
        for (int axis = 0; axis < basis.Length; axis++)
        {
            // The earlier reflections, as they were rounded, have already moved this vector.
            foreach (Reflection earlier in basis.AsSpan(0, axis))
                earlier.Apply(vectors[axis]);
            int pivot = (int)Math.Clamp(PivotPerStep * Math.Sqrt(blocks * eigenvalues[axis]), LeastPivot, Reflection.MaxEntry);
            basis[axis] = new Reflection(axis, Normal(vectors[axis][axis..], pivot));
        }

        return basis;
    }

    /// <summary>The normal that takes the first axis to the vector or its opposite. Its first entry is its largest.</summary>
    private static int[] Normal(float[] vector, int pivot)
    {
        float length = MathF.Sqrt(vector.Sum(entry => entry * entry));
        float step = MathF.CopySign((length + Math.Abs(vector[0]) + 1e-9f) / pivot, vector[0]);
        return [pivot, .. FlatDraft.Quantise(vector.AsSpan(1), step, Reflection.MaxEntry)];
    }
}
