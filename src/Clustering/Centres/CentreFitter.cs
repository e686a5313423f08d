using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Centres;

internal sealed class CentreFitter(Points points, Workers workers) : ShapeFitter<KMeansModel>
{
    private readonly CentreSearch _search = new(points, workers);
    private double[][] _centres = [];
    private Assignment? _nearest;
    private double[] _sums = [];

    public override void Refit(int[] labels, int k, bool first)
    {
        // The last search has summed these labels' points, unless this is a new start or an empty cluster was repaired.
        double[] sums = first || _nearest!.WasRepaired ? Sums(labels, k) : _sums;
        _centres = [.. sums.Chunk(points.Dimension)
            .Zip(Labelling.Sizes(labels, k), (sum, size) => Array.ConvertAll(sum, x => x / size))];
    }

    public override Assignment Assign(int[] labels)
    {
        _nearest = new Assignment(points.Count, labels, spent: _nearest);
        _sums = _search.AssignAndSum(_centres, _nearest);
        return _nearest;
    }

    public override KMeansModel Model(Outcome outcome) => new(outcome, _centres);

    private double[] Sums(int[] labels, int k) => workers.Sum(points.Count, (start, end) =>
    {
        double[] part = new double[k * points.Dimension];
        for (int i = start; i < end; i++)
            Vectors.Add(points[i], part.AsSpan(labels[i] * points.Dimension, points.Dimension));
        return part;
    });
}
