using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Mixtures;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering.Agglomeration;

/// <summary>
/// Describes a group as a Gaussian with a variance for each axis of a flat, and one for all the directions across it. The
/// description's length, in nats, counts each point's label and place, and each parameter as the Bayesian criterion does.
/// </summary>
/// <param name="pieceError">The mean squared distance of a point from the centre of its small piece.</param>
internal sealed class Description(Points points, double pieceError)
{
    // No variance is taken to be below this share of the points' own, so that equal points have a finite length.
    private const double Resolution = 1e-10;

    private readonly int _space = points.Dimension;

    // Each group is given one more point of this variance, so that a few that line up by chance are not a perfect flat.
    private readonly double _prior = (pieceError + Resolution * points.TotalError / points.Count) / points.Dimension;

    public double Length(Group group) => Best(group, Solve(group, 0).Values).Length;

    /// <summary>The Gaussian of the shortest description.</summary>
    public Ellipsoid Shape(Group group)
    {
        (double[] values, double[][] axes) = Solve(group, _space);
        (_, int dimension, double across) = Best(group, values);
        double[] covariance = new double[_space * _space];
        for (int axis = 0; axis < dimension; axis++)
        {
            double more = Math.Max(0, values[axis] - across);
            for (int row = 0; row < _space; row++)
                Vectors.AddScaled(axes[axis], more * axes[axis][row], covariance.AsSpan(row * _space, _space));
        }
        return new(group.Centre, covariance, [.. Enumerable.Repeat(across, _space)]);
    }

    private (double[] Values, double[][] Vectors) Solve(Group group, int axes) =>
        new Tridiagonal([.. group.Covariance], _space).Solve(axes);

    private (double Length, int Dimension, double Across) Best(Group group, double[] variances)
    {
        int size = group.Size;
        double rest = variances.Sum(), inside = 0, price = Math.Log(points.Count) / 2;
        (double Length, int Dimension, double Across) best = (double.PositiveInfinity, 0, 0);
        for (int dimension = 0; dimension < Math.Min(_space, Math.Max(1, size - 1)); dimension++)
        {
            // A flat passes through one more point than its dimension, and those say nothing of the variance across it.
            int others = _space - dimension;
            double across = (size * Math.Max(0, rest) / others + _prior) / (size - dimension);
            if (dimension > 0 && variances[dimension - 1] <= across)
                break;
            double parameters = _space + 2 + dimension * (_space - (dimension - 1) / 2.0);
            double length = size * (inside + others * Math.Log(across) + rest / across) / 2
                + size * Math.Log((double)points.Count / size) + price * parameters;
            if (length < best.Length)
                best = (length, dimension, across);
            (rest, inside) = (rest - variances[dimension], inside + Math.Log(variances[dimension]) + 1);
        }
        return best;
    }
}
