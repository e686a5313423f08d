using OmegaK.Clustering;

namespace OmegaK.Codec.OwnFlats.Learning;

/// <summary>Turns a cluster's leading eigenvectors into reflections, each as precise as the energy along it repays.</summary>
internal static class BasisRounding
{
    // An error e in a basis vector strays e × √eigenvalue steps in each block, so its rounding follows 1 / √(blocks × eigenvalue).
    private const double PivotPerStep = 0.7;

    private const float Rounding = 0.35f, SmallestLast = 0.9f;

    public static Reflection[] Round(Cluster cluster, int dimension, double blocks)
    {
        var basis = new Reflection[dimension];
        for (int axis = 0; axis < dimension; axis++)
        {
            // The earlier reflections, as they were rounded, have already moved this vector.
            float[] vector = [.. cluster.Flat.Basis[axis].Select(entry => (float)entry)];
            foreach (Reflection earlier in basis.AsSpan(0, axis))
                earlier.Apply(vector);
            double pivot = PivotPerStep * Math.Sqrt(blocks * cluster.Eigenvalues[axis]);
            basis[axis] = new Reflection(axis, Normal(vector[axis..], (int)Math.Clamp(pivot, 4, Reflection.MaxEntry)));
        }

        return basis;
    }

    /// <summary>The normal that takes the first axis to the vector or its opposite. Its first entry is its largest.</summary>
    private static int[] Normal(float[] vector, int pivot)
    {
        float length = MathF.Sqrt(vector.Sum(entry => entry * entry));
        float scale = MathF.CopySign(pivot / (length + Math.Abs(vector[0]) + 1e-9f), vector[0]);
        int[] normal = new int[Math.Max(Array.FindLastIndex(vector, entry => Math.Abs(entry * scale) >= SmallestLast) + 1, 1)];
        normal[0] = pivot;
        for (int i = 1; i < normal.Length; i++)
            normal[i] = Math.Sign(vector[i] * scale) * (int)(Math.Abs(vector[i] * scale) + Rounding);
        return normal;
    }
}
