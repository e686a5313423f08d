using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>A partition whose clusters have a shape, fitted to their points, by which new points can be labelled.</summary>
public abstract class ClusterModel : Partition
{
    private readonly int _dimension, _threads;

    private protected ClusterModel(Outcome outcome, int dimension) : base(outcome.Labels, outcome.ClusterCount)
    {
        (Energy, Iterations, Converged) = (outcome.Energy, outcome.Iterations, outcome.Converged);
        (_dimension, _threads) = (dimension, outcome.Threads);
    }

    /// <summary>What the method minimises: for most, the sum of the points' squared distances from their clusters.</summary>
    public double Energy { get; }

    /// <summary>The number of rounds of refitting and assigning that gave this result.</summary>
    public int Iterations { get; }

    /// <summary>False if the fit was stopped by its limit on iterations while the energy was still falling.</summary>
    public bool Converged { get; }

    /// <summary>What starts are compared by.</summary>
    internal virtual double Badness => Energy;

    /// <summary>Labels each point with its nearest cluster.</summary>
    /// <exception cref="ArgumentException">The points differ in dimension from those that were fitted.</exception>
    public int[] Predict(Points points, CancellationToken cancellationToken = default) =>
        Nearest(points, Begin(points, cancellationToken));

    private protected abstract int[] Nearest(Points points, Workers workers);

    private protected Workers Begin(Points points, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(points);
        points.RequireDimension(_dimension);
        return new Workers(_threads, cancellationToken);
    }
}
