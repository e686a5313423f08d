using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Subspaces;

namespace OmegaK.Clustering;

/// <summary>ENCLUS: looks for clusters in the subspaces where the points have low entropy and the coordinates interact.</summary>
/// <remarks>
/// A subspace's interest is how far its entropy lies below that of the same coordinates shuffled apart. That is their
/// mutual information, without the bias of a small sample. If no subspace is of interest, single coordinates are used.
/// </remarks>
public sealed record Enclus : GridClusterer
{
    /// <summary>The most entropy of a subspace, in nats. By default ln(n/2): that of two points to a unit.</summary>
    public double? MaxEntropy { get; init => field = Require.Positive(value); }

    /// <summary>The least interest, in nats, that a subspace must gain over any part of it. The default is 0.1.</summary>
    public double MinInterest { get; init => field = Require.AtLeast(value, 0); } = 0.1;

    private protected override IEnumerable<int[]> Choose(Grid grid, DenseUnits units, Workers workers)
    {
        Grid shuffled = grid.Shuffled(new SeededRandom(Seed));
        double limit = MaxEntropy ?? Math.Log(grid.Count / 2.0);
        List<Candidate> found = Search(grid, Interest, workers);

        List<Candidate> interesting = found.FindAll(candidate => candidate.Columns.Length > 1 && candidate.Gain >= MinInterest);
        return (interesting.Count > 0 ? interesting : found.Where(candidate => candidate.Columns.Length == 1))
            .Select(candidate => candidate.Columns);

        double? Interest(int[] columns) =>
            grid.Entropy(columns) is var entropy && entropy <= limit ? shuffled.Entropy(columns) - entropy : null;
    }
}
