using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering;

/// <summary>A curve or surface, recovered from noisy samples by projecting them on discs.</summary>
public sealed class Manifold
{
    // Left to converge, discs lengthen and lie side by side across the noise, which lowers the energy but keeps the noise.
    private const int Rounds = 2;

    private Manifold(Points points, Points? normals) => (Points, Normals) = (points, normals);

    /// <summary>Each sample, moved onto the manifold.</summary>
    public Points Points { get; }

    /// <summary>
    /// A unit normal at each point, of either sign; null unless the manifold has one dimension less than its space.
    /// </summary>
    public Points? Normals { get; }

    /// <summary>
    /// Fits k-discs many times, and averages each sample's projections, which smooths the corners between discs.
    /// </summary>
    /// <param name="samples">Points near the manifold.</param>
    /// <param name="k">The number of discs: more for tighter bends, fewer for more noise.</param>
    /// <param name="dimension">The manifold's dimension: 1 for a curve, 2 for a surface.</param>
    /// <param name="repetitions">The number of fits, each from its own farthest-first start.</param>
    /// <param name="seed">Fixes the starts.</param>
    /// <param name="threads">The most threads to use, or 0 for one a core. It never changes the result.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static Manifold Reconstruct(Points samples, int k, int dimension, int repetitions = 20, int seed = 0,
        int threads = 0, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(samples);
        Require.AtLeast(repetitions, 1);
        var random = new SeededRandom(seed);
        var method = new KDiscs(k, dimension)
        {
            Start = Start.FarthestFirst,
            Restarts = 1,
            MaxIterations = Rounds,
            Threads = threads,
        };
        double[][] sums = Zeros(samples);
        double[][]? normals = dimension == samples.Dimension - 1 ? Zeros(samples) : null;
        for (int repetition = 0; repetition < repetitions; repetition++)
        {
            DiscModel model = (method with { Seed = random.Next() }).Fit(samples, cancellationToken);
            for (int i = 0; i < samples.Count; i++)
                Vectors.AddScaled(model.Discs[model.Labels[i]].Project(samples[i]), 1.0 / repetitions, sums[i]);
            if (normals is not null)
                AddNormals(model, normals);
        }
        return new(Points.FromRows(sums), normals is null ? null : Points.FromRows(normals.Select(Vectors.Normalised)));
    }

    private static void AddNormals(DiscModel model, double[][] sums)
    {
        double[][] normals = [.. model.Discs.Select(disc => Normal(disc.Flat))];
        foreach ((int label, double[] sum) in model.Labels.Zip(sums))
            Vectors.AddScaled(normals[label], Vectors.Dot(normals[label], sum) < 0 ? -1 : 1, sum);
    }

    /// <summary>
    /// What is left of the coordinate axis that lies least within the flat, once the flat's part is taken away.
    /// </summary>
    private static double[] Normal(Flat flat)
    {
        double[] normal = new double[flat.Centre.Count];
        int freest = Enumerable.Range(0, normal.Length).MinBy(i => flat.Basis.Sum(axis => axis[i] * axis[i]));
        normal[freest] = 1;
        for (int axis = 0; axis < flat.Dimension; axis++)
            Vectors.AddScaled(flat.Axis(axis), -flat.Axis(axis)[freest], normal);
        return Vectors.Normalised(normal);
    }

    private static double[][] Zeros(Points like) => [.. Enumerable.Range(0, like.Count).Select(_ => new double[like.Dimension])];
}
