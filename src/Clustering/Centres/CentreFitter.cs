using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Centres;

internal sealed class CentreFitter(Points points, Workers workers) : ShapeFitter<KMeansModel>
{
    private readonly CentreSearch _search = new(points, workers);
    private double[][] _centres = [];

    public override void Refit(int[] labels, int k, bool first)
    {
        int dimension = points.Dimension;
        double[] sums = workers.Sum(points.Count, (start, end) =>
        {
            double[] part = new double[k * dimension];
            for (int i = start; i < end; i++)
                Vectors.Add(points[i], part.AsSpan(labels[i] * dimension, dimension));
            return part;
        });
        _centres = [.. sums.Chunk(dimension)
            .Zip(Labelling.Sizes(labels, k), (sum, size) => Array.ConvertAll(sum, x => x / size))];
    }

    public override Assignment Assign(int[] labels) => _search.Nearest(_centres, labels);

    public override KMeansModel Model(Outcome outcome) => new(outcome, _centres);
}
