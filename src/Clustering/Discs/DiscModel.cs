using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Flats;

namespace OmegaK.Clustering;

/// <summary>Clusters around discs, or around whole flats that each have their own dimension.</summary>
public sealed class DiscModel : ClusterModel
{
    internal DiscModel(Outcome outcome, Disc[] discs, double badness) : base(outcome, discs[0].Flat.Centre.Count) =>
        (Discs, Badness) = (discs, badness);

    /// <summary>Each cluster's disc.</summary>
    public IReadOnlyList<Disc> Discs { get; }

    internal override double Badness { get; }

    private protected override int[] Nearest(Points points, Workers workers) =>
        FlatGauge.Nearest(points, Discs.Select(disc => disc.Gauge()), null, workers).Labels;
}
