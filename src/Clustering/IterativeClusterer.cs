using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>A method of the k-means kind: refit each cluster's shape, assign each point to the nearest, and repeat.</summary>
public abstract record IterativeClusterer : Clusterer
{
    private protected IterativeClusterer(int k) => K = Require.AtLeast(k, 1);

    /// <summary>The number of clusters.</summary>
    public int K { get; }

    /// <summary>How the first clusters are chosen. The default is k-means++.</summary>
    public Start Start { get; init; }

    /// <summary>A first cluster for each point, from 0 to k - 1. If given, it is the only start.</summary>
    public IReadOnlyList<int>? InitialLabels { get; init; }

    /// <summary>The number of starts, of which the one that ends with the least energy is kept. The default is 10.</summary>
    public int Restarts { get; init => field = Require.AtLeast(value, 1); } = 10;

    /// <summary>The most rounds of one start. The default is 300.</summary>
    public int MaxIterations { get; init => field = Require.AtLeast(value, 1); } = 300;

    /// <summary>A start ends when a round lowers the energy by no more than this share of it. The default is 1e-6.</summary>
    public double Tolerance { get; init => field = Require.AtLeast(value, 0); } = 1e-6;

    /// <summary>Called after every round, on the thread that called <see cref="Fit"/>.</summary>
    public Action<Iteration>? OnIteration { get; init; }

    /// <inheritdoc/>
    public abstract override ClusterModel Fit(Points points, CancellationToken cancellationToken = default);

    private protected TModel BestOfStarts<TModel>(Points points, Workers workers, ShapeFitter<TModel> fitter)
        where TModel : ClusterModel
    {
        Require.EnoughPoints(points, K);
        TModel? best = null;
        for (int restart = 0; restart < (InitialLabels is null ? Restarts : 1); restart++)
        {
            var draw = new Draw(points, K, Start, restart, new SeededRandom(Seed, restart), workers);
            int[] labels = InitialLabels is null ? fitter.FirstLabels(draw) : Starts.FromLabels(InitialLabels, points.Count, K);
            TModel model = Descend(fitter, labels, restart);
            if (best is null || model.Badness < best.Badness)
                best = model;
        }
        return best!;
    }

    /// <summary>The algorithm itself: refit, assign, repeat.</summary>
    private TModel Descend<TModel>(ShapeFitter<TModel> fitter, int[] first, int restart) where TModel : ClusterModel
    {
        (double previous, int iteration, TModel? model) = (double.PositiveInfinity, 0, null);
        Alternation.Run(first, labels => fitter.Refit(labels, K, first: ++iteration == 1), labels =>
        {
            Assignment nearest = fitter.Assign(labels);

            double energy = nearest.EnergyBefore;
            bool converged = fitter.HasSettled(labels, nearest) || previous - energy <= Tolerance * fitter.Scale(energy);
            model = fitter.Model(new Outcome(labels, K, energy, iteration, converged, Threads));
            OnIteration?.Invoke(new Iteration(restart, model));
            if (converged || iteration == MaxIterations)
                return null;

            nearest.RepairEmptyClusters(K);
            previous = energy;
            return nearest.Labels;
        });
        return model!;
    }
}
