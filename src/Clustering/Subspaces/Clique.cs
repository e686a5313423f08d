using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Subspaces;

namespace OmegaK.Clustering;

/// <summary>CLIQUE: a unit can be dense only if its projections are, so only subspaces with dense units are extended.</summary>
public sealed record Clique : GridClusterer
{
    private protected override IEnumerable<int[]> Choose(Grid grid, DenseUnits units, Workers workers) =>
        Search(grid, units.Evidence, workers).Select(candidate => candidate.Columns);
}
