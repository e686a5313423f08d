using OmegaK.Clustering.Centres;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering;

/// <summary>Lloyd's k-means: each cluster is the points nearest to its mean. For round clusters of like size.</summary>
/// <param name="k">The number of clusters.</param>
public sealed class KMeans(int k) : IterativeClusterer(k)
{
    /// <inheritdoc/>
    public override KMeansModel Fit(Points points, CancellationToken cancellationToken = default)
    {
        Workers workers = Begin(points, cancellationToken);
        return BestOfStarts(points, workers, new Fitter(points, workers));
    }

    private sealed class Fitter(Points points, Workers workers) : IShapeFitter<KMeansModel>
    {
        private readonly CentreSearch _search = new(points, workers);
        private double[][] _centres = [];

        public void Refit(int[] labels, int k)
        {
            int dimension = points.Dimension;
            double[] sums = workers.Sum(points.Count, (first, end) =>
            {
                double[] part = new double[k * dimension];
                for (int i = first; i < end; i++)
                    Vectors.Add(points[i], part.AsSpan(labels[i] * dimension, dimension));
                return part;
            });
            int[] sizes = Labelling.Sizes(labels, k);
            _centres = [.. sums.Chunk(dimension).Select((sum, cluster) => Array.ConvertAll(sum, total => total / sizes[cluster]))];
        }

        public Assignment Assign(int[] labels) => _search.Nearest(_centres, labels);

        public KMeansModel Model(Outcome outcome) => new(outcome, _centres);
    }
}
