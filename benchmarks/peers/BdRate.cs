using MathNet.Numerics.Interpolation;

namespace OmegaK.Benchmarks.Peers;

/// <summary>Bjøntegaard's delta rate: the mean difference in size at equal quality, where two curves overlap.</summary>
internal static class BdRate
{
    // Of the shorter curve's range. With less in common, the mean would speak of one end of it alone.
    private const double LeastOverlap = 0.4;

    /// <summary>As a share, negative where <paramref name="ours"/> is smaller. Null if the curves overlap too little.</summary>
    public static double? Between(IEnumerable<Trip> ours, IEnumerable<Trip> theirs, Func<Trip, double> quality)
    {
        Trip[] a = Curve(ours), b = Curve(theirs);
        if (a.Length < 3 || b.Length < 3)
            return null;
        double low = Math.Max(quality(a[0]), quality(b[0])), high = Math.Min(quality(a[^1]), quality(b[^1]));
        return high - low < LeastOverlap * Math.Min(quality(a[^1]) - quality(a[0]), quality(b[^1]) - quality(b[0]))
            ? null
            : Math.Exp(MeanLogSize(a) - MeanLogSize(b)) - 1;

        Trip[] Curve(IEnumerable<Trip> trips) =>
            [.. trips.Where(trip => double.IsFinite(quality(trip))).DistinctBy(quality).OrderBy(quality)];

        double MeanLogSize(Trip[] curve) =>
            CubicSpline.InterpolatePchip(curve.Select(quality), curve.Select(trip => Math.Log(trip.Bytes))).Integrate(low, high)
            / (high - low);
    }
}
