using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>Screenshots: omk's size at the score that a peer reaches on each, and its time beside the peers'.</summary>
internal static class Screens
{
    private static readonly int[] AvifQualities = [35, 60, 80], OmkQualities = [15, 40, 62, 80, 95];

    public static string Measure(Bench bench)
    {
        Trip[][] curves = Rates.Trace(bench, OmkQualities, quality => Coder.Omk($"-q {quality}"));
        return $"{ByImage(bench, curves)}\n{ByPeer(bench, curves)}";
    }

    private static Table ByImage(Bench bench, Trip[][] curves)
    {
        Trip[][] trips = Rates.Trace(bench, AvifQualities, quality => Coder.Avif(quality, "iq"));
        var table = new Table(["size of omk against", .. AvifQualities.Select(quality => $"AVIF, quality {quality}")]);
        List<double[]> ratios = [];
        foreach (var (photo, omk, avif) in bench.Photos.Zip(curves, trips))
        {
            ratios.Add([.. avif.Select(trip => BytesAt(omk, trip.Score, photo) / trip.Bytes)]);
            table.Add([Table.Name(photo.Name), .. avif.Zip(ratios[^1], (trip, ratio) => $"{ratio:F2} at {trip.Score:F1}")]);
        }

        table.Add(["mean", .. AvifQualities.Select((_, column) => $"{ratios.Average(row => row[column]):F2}")]);
        return table;
    }

    /// <summary>At the everyday settings of <see cref="Speed"/>.</summary>
    private static Table ByPeer(Bench bench, Trip[][] curves)
    {
        Trip[][] trips = bench.Compare([Coder.Omk(), Speed.Avif, Speed.SlowAvif, Speed.Jxl], scored: true);
        var (omk, peers) = (Trip.Total(trips[0]), trips[1..]);
        var table = new Table(["omk against", .. peers.Select(peer => peer[0].Coder.Name)]);
        double Size(Trip[] peer) =>
            peer.Select((trip, i) => BytesAt(curves[i], trip.Score, bench.Photos[i]) / trip.Bytes).Average();
        void Add(string job, Func<Trip, Usage> way) =>
            table.Add([job, .. peers.Select(peer => Table.Ratio(way(omk).CpuSeconds / way(Trip.Total(peer)).CpuSeconds))]);
        table.Add(["mean size at its score", .. peers.Select(peer => $"{Size(peer):F2}")]);
        Add("time to encode", trip => trip.Encoding);
        Add("time to decode", trip => trip.Decoding);
        return table;
    }

    /// <summary>Between the first file that reaches a score and the one before it, by the logarithm of their sizes.</summary>
    private static double BytesAt(Trip[] curve, double score, Photo photo)
    {
        int first = Array.FindIndex(curve, trip => trip.Score >= score);
        BenchmarkException.Unless(first >= 0, $"{photo.Name} never scores {score:F1}");
        if (first == 0)
            return curve[0].Bytes;
        (Trip below, Trip above) = (curve[first - 1], curve[first]);
        return below.Bytes * Math.Pow((double)above.Bytes / below.Bytes, (score - below.Score) / (above.Score - below.Score));
    }
}
