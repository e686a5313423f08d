using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>Screenshots: omk's size at the score that AVIF reaches on each. Nothing is timed, so it runs on all cores.</summary>
internal static class Screens
{
    private static readonly int[] AvifQualities = [35, 60, 80], OmkQualities = [15, 40, 62, 80, 95];

    public static string Measure(Bench bench)
    {
        Coder[] coders =
            [.. AvifQualities.Select(quality => Coder.Avif(quality, "iq")), .. OmkQualities.Select(q => Coder.Omk($"-q {q}"))];
        Trip[][] trips = Rates.Trace(bench, coders, coder => coder);
        var table = new Table(["size of omk against", .. AvifQualities.Select(quality => $"AVIF, quality {quality}")]);
        List<double[]> ratios = [];
        foreach (var (photo, row) in bench.Photos.Zip(trips))
        {
            Trip[] avif = row[..AvifQualities.Length], omk = row[AvifQualities.Length..];
            ratios.Add([.. avif.Select(trip => BytesAt(omk, trip.Score, photo) / trip.Bytes)]);
            table.Add([Table.Name(photo.Name), .. avif.Zip(ratios[^1], (trip, ratio) => $"{ratio:F2} at {trip.Score:F1}")]);
        }

        table.Add(["mean", .. AvifQualities.Select((_, column) => $"{ratios.Average(row => row[column]):F2}")]);
        return table.ToString();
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
