using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Neighbours;

namespace OmegaK.Clustering.Density;

/// <summary>The sites in sets by the peak that they climb to. The root of a set is the site whose climb ended highest.</summary>
internal sealed class Hills
{
    private const int MaxSteps = 200, Neighbours = 12;

    // In units of σ: a climb ends on a step this short, and may follow a denser site that it passes this closely. Two
    // influences must be twice as far apart to have a dip between them.
    private const double ShortStep = 1e-3, Shortcut = 1;

    // A hill is long if, within this many σ of its peak, it has this many times the variance along it as across.
    private const double Surroundings = 6, LongVariance = 2.5;

    private readonly Points _sites;
    private readonly DensityField _field;
    private readonly BoxTree _tree;
    private readonly Neighbour[][] _neighbours;
    private readonly Climb[] _climbs;
    private readonly DisjointSets _sets;

    public Hills(Points sites, DensityField field, Workers workers)
    {
        (_sites, _field, _tree, _sets) = (sites, field, new BoxTree(sites), new DisjointSets(sites.Count));
        _neighbours = NearestNeighbours.Of(sites, Neighbours, workers);
        (double Density, double[] Uphill)[] starts = workers.Map(sites.Count, site => field.At(sites.Widened(site)));
        Densities = Array.ConvertAll(starts, start => start.Density);
        _climbs = workers.Map(sites.Count, site => ClimbFrom(site, starts[site].Uphill));
        for (int site = 0; site < sites.Count; site++)
            Join(site, _climbs[site].Leader);
    }

    /// <summary>The density at each site.</summary>
    public double[] Densities { get; }

    public int Root(int site) => _sets.Find(site);

    public double[] Peak(int site) => _climbs[Root(site)].Place;

    public double Height(int site) => _climbs[Root(site)].Density;

    public bool IsLong(int site, Workers workers)
    {
        List<Neighbour> near = [];
        _tree.AddWithin(Peak(site), Math.Pow(Surroundings * _field.Sigma, 2), near);
        int[] own = [.. near.Select(other => other.Index).Where(other => Root(other) == Root(site))];
        return own.Length > 0 && _sites.Dimension is > 1 and <= Pca.MaxDimension
            && Pca.FitOne(_sites, own, throughOrigin: false, workers, axes: 0).Eigenvalues is var variances
            && variances[0] > LongVariance * variances[1];
    }

    public void Join(int first, int second)
    {
        if (Height(first) > Height(second))
            _sets.Join(second, first);
        else
            _sets.Join(first, second);
    }

    /// <summary>The steps between neighbours on different hills, highest first, each with its lowest density.</summary>
    public IEnumerable<(int From, int To, double Height)> Passes(Workers workers)
    {
        int[] hill = _sets.Labels().Labels;
        return workers.Map(_sites.Count, from => _neighbours[from].Where(other => hill[other.Index] != hill[from])
                .Select(other => (From: from, To: other.Index, Height: Lowest(from, other.Index))).ToArray())
            .SelectMany(passes => passes).OrderByDescending(pass => pass.Height);

        double Lowest(int from, int to) => Math.Min(Math.Min(Densities[from], Densities[to]),
            _field.At([.. _sites.Widened(from).Zip(_sites.Widened(to), (a, b) => (a + b) / 2)]).Density);
    }

    private Climb ClimbFrom(int site, double[] place)
    {
        double unit = _field.Sigma * _field.Sigma;
        (int leader, double least) = (-1, Shortcut * Shortcut * unit);
        foreach ((int other, _) in _neighbours[site])
        {
            if (IsDenser(other) && Vectors.SquaredDistance(_sites[other], place) is var square && square < least)
                (leader, least) = (other, square);
        }
        if (leader >= 0)
            return new Climb(leader, _sites.Widened(site), Densities[site]);

        for (int step = 1; ; step++)
        {
            (double height, double[] uphill) = _field.At(place);
            (int nearest, double square) = _tree.Nearest(place, 1)[0];
            bool isTop = step == MaxSteps || Vectors.SquaredDistance(place, uphill) <= ShortStep * ShortStep * unit;
            if (isTop || (IsDenser(nearest) && square < least))
                return new Climb(nearest, place, height);
            place = uphill;
        }

        bool IsDenser(int other) => (Densities[other], -other).CompareTo((Densities[site], -site)) > 0;
    }

    /// <summary>Where a climb ended, and the site that it follows from there: a denser one, or the nearest to its peak.</summary>
    private sealed record Climb(int Leader, double[] Place, double Density);
}
