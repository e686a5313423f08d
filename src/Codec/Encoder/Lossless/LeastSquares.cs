using OmegaK.Codec.Encoder.Kernels;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>The weighted normal equations for predicting one row of numbers from the rows before it.</summary>
internal sealed class LeastSquares(int unknowns)
{
    private readonly double[] _products = new double[Start(unknowns + 1)];

    public void Add(ReadOnlySpan<float> rows, ReadOnlySpan<float> weights) =>
        BlockKernel.AddProducts(rows[..((unknowns + 1) * BlockKernel.Size)], weights, _products);

    /// <summary>Makes all that was added so far count for a share of what it did.</summary>
    public void Fade(double share)
    {
        foreach (ref double product in _products.AsSpan())
            product *= share;
    }

    /// <summary>
    /// The solution in whole steps. Each unknown is rounded as back-substitution reaches it, so that the others make up
    /// for its rounding.
    /// </summary>
    public int[] SolveInSteps(double step, double ridge)
    {
        double[] factor = Cholesky(ridge);
        int[] steps = new int[unknowns];
        for (int i = unknowns - 1; i >= 0; i--)
        {
            double rest = factor[Start(unknowns) + i];
            for (int j = i + 1; j < unknowns; j++)
                rest -= factor[Start(j) + i] * steps[j] * step;
            steps[i] = (int)Math.Round(rest / factor[Start(i) + i] / step);
        }

        return steps;
    }

    /// <summary>The solution with no negative unknown, by coordinate descent. One that is not free stays zero.</summary>
    public double[] SolveNonNegative(Func<int, bool> isFree)
    {
        const int Sweeps = 100;
        double[] solution = new double[unknowns];
        int[] free = [.. Enumerable.Range(0, unknowns).Where(isFree)];
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (int i in free)
            {
                double rest = _products[Start(unknowns) + i];
                for (int j = 0; j < unknowns; j++)
                    rest -= _products[Start(Math.Max(i, j)) + Math.Min(i, j)] * solution[j];
                solution[i] = Math.Max(0, solution[i] + rest / (_products[Start(i) + i] + 1e-9));
            }
        }

        return solution;
    }

    private static int Start(int row) => row * (row + 1) / 2;

    // The last row is the right-hand side, which the factorisation substitutes forwards.
    private double[] Cholesky(double ridge)
    {
        // The products were summed as floats, so they are only this exact.
        const double Slack = 1e-6;
        double[] factor = [.. _products];
        for (int i = 0; i <= unknowns; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = factor[Start(i) + j] - BlockKernel.Dot(factor.AsSpan(Start(i), j), factor.AsSpan(Start(j), j));
                factor[Start(i) + j] = j < i
                    ? rest / factor[Start(j) + j]
                    : Math.Sqrt(Math.Max(rest, 0) + ridge + Slack * _products[Start(i) + i]);
            }
        }

        return factor;
    }
}
