using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Mixtures;

internal static class Softmax
{
    /// <summary>
    /// Turns logarithms of joint probabilities into probabilities that sum to 1, and returns the logarithm of their sum.
    /// </summary>
    public static double InPlace(Span<double> values)
    {
        double top = values[Vectors.IndexOfMax(values)], sum = 0;
        foreach (ref double value in values)
            sum += value = Math.Exp(value - top);
        Vectors.Scale(values, 1 / sum);
        return top + Math.Log(sum);
    }
}
