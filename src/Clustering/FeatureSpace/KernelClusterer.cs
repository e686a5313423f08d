using OmegaK.Clustering.FeatureSpace;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Spectral;

namespace OmegaK.Clustering;

/// <summary>
/// A method of the k-means kind, run in a kernel's feature space. Its memory is linear in the number of points.
/// </summary>
public abstract record KernelClusterer : IterativeClusterer
{
    // Rounds of kernel k-means before the first PCA. They are cheap, and curved clusters take many to settle.
    private const int WarmUp = 20;

    private protected KernelClusterer(int k, int maxRank) : base(k) => MaxRank = maxRank;

    /// <summary>The kernel. The default is a Gaussian whose width comes from the data.</summary>
    public Kernel Kernel { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = Kernel.Gaussian();

    /// <summary>
    /// The most dimensions of the feature space that are kept: 512 for k-means, 128 for the others. The result is exact
    /// if the kernel matrix has no higher rank, as with fewer points than this, and a Nyström approximation otherwise.
    /// </summary>
    public int MaxRank { get; init => field = Require.AtLeast(value, 1); }

    /// <inheritdoc/>
    public sealed override ClusterModel Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        Require.EnoughPoints(points, K);
        return Fit(new FeatureMap(points, Kernel, MaxRank, Seed, workers), workers);
    }

    private protected abstract ClusterModel Fit(FeatureMap map, Workers workers);

    private protected ClusterModel BestOfStarts<TModel>(FeatureMap map, Workers workers, ShapeFitter<TModel> linear)
        where TModel : ClusterModel => BestOfStarts(map.Features, workers, new Fitter<TModel>(map, linear));

    private protected ClusterModel FitDiscs(FeatureMap map, int dimension, bool bounded, Workers workers)
    {
        int[] dimensions = [.. Enumerable.Repeat(Math.Min(dimension, map.Features.Dimension - 1), K)];
        return BestOfStarts(map, workers, new Discs.DiscFitter(map.Features, dimensions, bounded, WarmUp, workers));
    }

    private sealed class Fitter<TModel>(FeatureMap map, ShapeFitter<TModel> linear) : ShapeFitter<MappedModel>
        where TModel : ClusterModel
    {
        // A start around points cuts across curved clusters, and a spectral cut follows them. Its time is quadratic, though.
        private const int SpectralStart = 2, MostSpectralPoints = 20_000;

        public override int[] FirstLabels(Draw draw) =>
            draw is { Start: Start.PlusPlus, Restart: SpectralStart, K: <= SpectralCut.MostClusters }
            && draw.Points.Count <= MostSpectralPoints
                ? [.. new SpectralClustering(draw.K) { Seed = draw.Random.Next(), Threads = draw.Workers.Threads }
                    .Fit(map.Inputs, draw.Workers.CancellationToken).Labels]
                : linear.FirstLabels(draw);

        public override void Refit(int[] labels, int k, bool first) => linear.Refit(labels, k, first);

        public override Assignment Assign(int[] labels) => linear.Assign(labels);

        public override MappedModel Model(Outcome outcome) => new(outcome, map, linear.Model(outcome));
    }

    private sealed class MappedModel(Outcome outcome, FeatureMap map, ClusterModel linear)
        : ClusterModel(outcome, map.Inputs.Dimension)
    {
        internal override double Badness => linear.Badness;

        private protected override int[] Nearest(Points points, Workers workers) =>
            linear.Predict(map.Map(points, workers), workers.CancellationToken);
    }
}
