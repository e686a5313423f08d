using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Mixtures;

namespace OmegaK.Clustering.Ensembles;

/// <summary>
/// Expectation-maximisation of a mixture in which each cluster draws a point's label in each clustering independently,
/// from a multinomial of its own. A label of noise counts as missing.
/// </summary>
internal static class LabelMixture
{
    private const int MaxIterations = 200;
    private const double Tolerance = 1e-6;

    // Added to every count, so that no label is impossible.
    private const double Smoothing = 0.01;

    public static Partition Fit(int[][] ensemble, int k, int seed, Workers workers) =>
        LabelStarts.Best(ensemble, k, seed, workers, first => Descend(ensemble, k, first, workers.CancellationToken));

    private static (int[] Labels, double LogLikelihood) Descend(int[][] ensemble, int k, int[] first, CancellationToken token)
    {
        double[][] shares = [.. first.Select(label => Enumerable.Range(0, k).Select(i => i == label ? 1.0 : 0).ToArray())];
        double previous = double.NegativeInfinity;
        for (int iteration = 1; ; iteration++)
        {
            token.ThrowIfCancellationRequested();
            double[][][] tables = Array.ConvertAll(ensemble, labels => LogProbabilities(labels, shares));
            double[] priors = LogProbabilities(new int[shares.Length], shares, normalised: false)[0];
            double likelihood = 0;
            for (int point = 0; point < shares.Length; point++)
            {
                priors.CopyTo(shares[point], 0);
                for (int member = 0; member < ensemble.Length; member++)
                {
                    if (ensemble[member][point] != Partition.Noise)
                        Vectors.AddScaled(tables[member][ensemble[member][point]], 1, shares[point]);
                }
                likelihood += Softmax.InPlace(shares[point]);
            }
            if (likelihood - previous <= Tolerance * shares.Length || iteration == MaxIterations)
                return (Array.ConvertAll(shares, own => Vectors.IndexOfMax(own)), likelihood);
            previous = likelihood;
        }
    }

    /// <summary>
    /// For each label of one clustering, the logarithm of its count in each cluster, or of its probability there.
    /// </summary>
    private static double[][] LogProbabilities(int[] labels, double[][] shares, bool normalised = true)
    {
        int k = shares[0].Length;
        double[][] counts = [.. Enumerable.Range(0, labels.Max() + 1).Select(_ => Enumerable.Repeat(Smoothing, k).ToArray())];
        for (int point = 0; point < labels.Length; point++)
        {
            if (labels[point] != Partition.Noise)
                Vectors.AddScaled(shares[point], 1, counts[labels[point]]);
        }
        double[] totals = [.. Enumerable.Range(0, k).Select(cluster => normalised ? counts.Sum(row => row[cluster]) : 1)];
        return Array.ConvertAll(counts, row => row.Zip(totals, (count, total) => Math.Log(count / total)).ToArray());
    }
}
